// What a row may say about other rows: the statistics, their names, and how likely data are to equal one by chance.

/** The values by which the step and the digits of a column are judged. */
const SAMPLE = 50;

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}

function squaresOf(values: Float64Array): number {
  const mean = sumOf(values) / values.length;
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += (values[k] - mean) ** 2;
  return sum;
}

/** The variance and the standard deviation, of a sample and of a population, and the standard error. */
function spreadsOf(values: Float64Array): number[] {
  const n = values.length;
  const squares = squaresOf(values);
  const variances = [squares / (n - 1), squares / n];
  return [...variances, ...variances.map(Math.sqrt), Math.sqrt(variances[0] / n)];
}

function medianOf(values: Float64Array): number {
  const sorted = values.toSorted();
  return (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2;
}

export const STATISTICS = {
  total: {
    of: (values) => [sumOf(values)],
    words:
      'all|alle|overall|combined|world|welt|monde|global|totals?|totale|totaal|totalt|totaux|subtotal|sums?|summe|zwischensumme|(?:ins)?gesamt\\p{L}*|somme|somma|summa|suma|soma|som|razem|celkem|yhteensä|összesen|toplam|итого|всего|сумма|σύνολο|σ|合计|总计|小计|合計|総計|小計|합계',
  },
  mean: {
    of: (values) => [sumOf(values) / values.length],
    words:
      'means?|averages?|avg|mittel(?:wert)?|durchschnitt|ø|moyenne|m[eé]dia|promedio|gemiddelde?|medel(?:värde)?|gennemsnit|gjennomsnitt|keskiarvo|średnia|průměr|átlag|ortalama|среднее|平均[值値]?|평균',
  },
  spread: {
    of: spreadsOf,
    words:
      'sd|s\\.d|std|stdd?ev|se|sem|var|varian[cz][ea]?|deviation|\\p{L}*abweichung|[eé]cart|desviación|desvio|deviazione|отклонение|标准差|標準偏差',
  },
  median: { of: (values) => [medianOf(values)], words: 'm[eé]dia+n[ae]?|медиана|中位数|中央値' },
  minimum: {
    of: (values) => [values.reduce((a, b) => Math.min(a, b))],
    words: 'm[ií]n(?:imum|imo)?|мин(?:имум)?|最小[值値]?',
  },
  maximum: {
    of: (values) => [values.reduce((a, b) => Math.max(a, b))],
    words: 'm[aá]x(?:imum|imo)?|massimo|макс(?:имум)?|最大[值値]?',
  },
  count: { of: (values) => [values.length], words: '^n$|count|anzahl' },
} satisfies Record<string, { of(values: Float64Array): number[]; words: string }>;

export type Statistic = keyof typeof STATISTICS;

export const ALL_STATISTICS = Object.keys(STATISTICS) as Statistic[];

/** The rest are values like any other, which only a label can give away. */
export const COMPUTED: Statistic[] = ['total', 'mean', 'spread'];

const WORDS = new RegExp(
  `(?<![\\p{L}\\d])(?:${ALL_STATISTICS.map((name) => `(${STATISTICS[name].words})`).join('|')})(?![\\p{L}\\d])`,
  'iu',
);

/** The statistic that a label such as "Group mean" names. */
export function statisticNamedBy(label: string): Statistic | undefined {
  const groups = WORDS.exec(label)?.slice(1);
  return groups && ALL_STATISTICS[groups.findIndex(Boolean)];
}

const QUALIFIER =
  '(?:grand|sub|overall|group|column|sample|weighted|trimmed|geometric|harmonic|arithmetic|geo)[ ._-]?';
/** Unlike Max, SD or Somme, these are the names of nothing else. */
const ONLY_STATISTICS = [
  'totals?|totale|totaal|totalt|sum|(?:zwischen|gesamt)?summe|(?:ins)?gesamt|итого|всего|合计|总计|小计|合計|総計|小計|합계',
  'mean|avg|mittelwert|durchschnitt|promedio|平均[值値]?|평균|median|中位数|中央値',
  'variance|std?[ ._]*(?:dev|err)|standard (?:deviation|error)|standardabweichung|coefficient of variation|标准差|標準偏差',
].join('|');
/** These may also be a grade, a place, a country or a currency. */
const MOSTLY_STATISTICS = '\\(?all\\)?|overall|average|moyenne|range|cv|iqr|rms|rsd|std';

const wholeLabel = (words: string): RegExp => new RegExp(`^(?:${words})(?: ?\\(.*\\)|[ .:%]*)$`, 'iu');

/** A label that is a statistic and nothing else, such as "Weighted mean" or "Total (kg)". */
export const ONLY_A_STATISTIC = wholeLabel(
  `(?:${QUALIFIER})*(?:${ONLY_STATISTICS})|(?:${QUALIFIER})+average`,
);
export const LIKELY_A_STATISTIC = wholeLabel(`(?:${QUALIFIER})*(?:${ONLY_STATISTICS}|${MOSTLY_STATISTICS})`);

/** The place value of the last digit, but at most 1. Digits beyond the twelfth are noise. */
function unitOf(value: number): number {
  const [digits, exponent] = Math.abs(value).toExponential(11).split(/0*e/);
  return Math.min(1, 10 ** (Number(exponent) - (digits.length - 2)));
}

const commonDivisor = (a: number, b: number): number => (b > 0 ? commonDivisor(b, a % b) : a);

/**
 * Roughly how likely a further measurement is to hit `value`: 1 for round numbers like the others, and tiny for many
 * digits, or far from the others. Infinity if the value, as rounded, is not this statistic of the others.
 * @param slack a relative error to allow beyond that rounding, for a total of numbers that were rounded afterwards
 */
export function chanceOf(
  value: number,
  statistic: Statistic,
  others: Float64Array,
  slack: number = 0,
): number {
  if (others.length === 0) return Infinity;
  const unit = unitOf(value);
  const sample = [...others.subarray(-SAMPLE)];
  // Some statistic of any counts would round to a small whole number.
  const isExact =
    unit === 1 && Math.abs(value) < 10 && (statistic === 'spread' || sample.every(Number.isInteger));
  // The errors of rounded terms add up like a random walk.
  const drift = slack > 0 ? (Math.min(...sample.map(unitOf)) * Math.sqrt(others.length)) / 2 : 0;
  const tolerance = (isExact ? 0 : unit / 2 + drift) + (slack + 1e-11) * Math.abs(value);
  if (!STATISTICS[statistic].of(others).some((exact) => Math.abs(exact - value) <= tolerance))
    return Infinity;
  // Each term of a series that doubles is the total of those before it.
  if (value === 0 || Math.abs(value / others.at(-1)! - 2) < 1e-3) return 1;

  // A value that has come before may well come again.
  const repeats = sample.filter((entry) => entry === value).length;
  if (repeats > 0) return COMPUTED.includes(statistic) ? 1 : repeats / (sample.length + 1);

  const finest = Math.min(...sample.map(unitOf));
  const scale = Math.min(finest, unit);
  // Times such as 15, 30, 45 and 90 could only have been multiples of 15.
  const grain =
    scale * [value, ...sample].map((entry) => Math.round(Math.abs(entry) / scale)).reduce(commonDivisor);
  const step = Math.max(...sample.slice(-3).map((entry) => Math.abs(entry - value)));
  const chance = Math.min(1, Math.max(grain, 2 * tolerance) / step);

  const deviation = Math.sqrt(squaresOf(others) / others.length);
  const distance = Math.abs(value - sumOf(others) / others.length);
  const rarity = distance > deviation && deviation > 0 ? (deviation / distance) ** 2 : 1;
  // Measurements do not have more digits than the others, as a mean does.
  return (unit < finest ? chance ** 2 : chance) * rarity;
}
