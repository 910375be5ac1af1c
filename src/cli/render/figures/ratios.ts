// A bar for each problem: the logarithm of the ratio of costs, in sorted order.
import * as Plot from '@observablehq/plot';
import type { Comparison, Pair } from '../../../benchmark/analysis/pairs/compare.js';
import { wordsOf } from '../../../benchmark/analysis/pairs/costs.js';
import type { Draw } from './drawing.js';
import { legendOf } from './legend.js';
import { CENTRED_LABEL, FRAME, MARGIN_LEFT } from './looks.js';

const BETTER = '#0072b2';
const WORSE = '#d55e00';
/** More bars than this would be thinner than a pixel. */
const MOST_BARS = 1000;
/** The bars of problems that have no ratio reach so far beyond all others. */
const BEYOND = 1.25;

interface Bar {
  /** The bar spans the problems from `first` up to `end`. */
  first: number;
  end: number;
  height: number;
  opacity: number;
  title: string;
}

/** Each run of neighbours is drawn as the tallest among them, so that no outlier is lost. */
function merged(bars: Bar[]): Bar[] {
  const size = Math.ceil(bars.length / MOST_BARS);
  return Array.from({ length: Math.ceil(bars.length / size) }, (_, k) => {
    const group = bars.slice(k * size, (k + 1) * size);
    const tallest = group.reduce((a, b) => (Math.abs(b.height) > Math.abs(a.height) ? b : a));
    return { ...tallest, first: group[0].first, end: group.at(-1)!.end };
  });
}

const factorAt = (log: number): string => (log < 0 ? `1/${2 ** -log}` : String(2 ** log));

/** @param notes say what is compared, so that the figure stands alone */
export function ratiosChart(
  { pairs, newlyFailed, newlySolved, ratio, cost }: Comparison,
  notes: string[],
): Draw {
  const compared = pairs.filter((pair) => pair.ratio !== null).sort((a, b) => a.ratio! - b.ratio!);
  const logOf = (pair: Pair): number => Math.log2(pair.ratio!);
  const reach = Math.ceil(compared.reduce((most, pair) => Math.max(most, Math.abs(logOf(pair))), 1));
  const edge = BEYOND * reach;
  const bars = [
    ...newlySolved.map(({ problem }) => ({ height: -edge, opacity: 0.4, title: `${problem}: newly solved` })),
    ...compared.map((pair) => ({
      height: logOf(pair),
      opacity: 1,
      title: `${pair.problem}: ${pair.ratio!.toPrecision(3)}`,
    })),
    ...newlyFailed.map(({ problem }) => ({ height: edge, opacity: 0.4, title: `${problem}: newly failed` })),
  ].map((bar, k) => ({ ...bar, first: k, end: k + 1 }));
  const stride = Math.ceil(reach / 4);
  const ticks = Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach).filter(
    (log) => log % stride === 0,
  );
  const means = ratio === null ? [] : [Math.log2(ratio)];
  const meanNotes = means.map(() => `Dashed: the geometric mean, ${ratio!.toPrecision(3)}`);
  const caption = (count: number, what: string): string[] => (count > 0 ? [`${count} ${what} (faint)`] : []);

  return (width, _, document) => {
    const inset = width / bars.length > 6 ? 0.5 : 0;
    const legend = legendOf([], { width, marginLeft: MARGIN_LEFT, notes: [...notes, ...meanNotes] });
    return Plot.plot({
      ...FRAME,
      document,
      width,
      height: 292 + legend.height,
      marginTop: legend.height,
      marginLeft: MARGIN_LEFT,
      x: {
        ...CENTRED_LABEL,
        domain: [0, Math.max(bars.length, 1)],
        ticks: Math.min(bars.length, 6),
        tickFormat: ',d',
        label: 'problems, sorted by their ratio',
      },
      y: {
        ...CENTRED_LABEL,
        domain: [-edge, edge],
        ticks,
        tickFormat: factorAt,
        grid: true,
        label: `${wordsOf(cost).noun}, new / old`,
      },
      color: { type: 'identity' },
      opacity: { type: 'identity' },
      marks: [
        Plot.rect(merged(bars), {
          x1: 'first',
          x2: 'end',
          y1: 0,
          y2: 'height',
          fill: ({ height }: Bar) => (height < 0 ? BETTER : WORSE),
          fillOpacity: 'opacity',
          title: 'title',
          insetLeft: inset,
          insetRight: inset,
          shapeRendering: 'crispEdges',
        }),
        Plot.ruleY([0], { strokeOpacity: 0.5 }),
        Plot.ruleY(means, { strokeDasharray: '6 4' }),
        legend.marks,
        Plot.text(caption(newlyFailed.length, 'newly failed'), { frameAnchor: 'top-right', dy: -13 }),
        Plot.text(caption(newlySolved.length, 'newly solved'), { frameAnchor: 'bottom-left', dx: 4, dy: -4 }),
      ],
    });
  };
}
