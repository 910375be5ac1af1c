import { distance } from 'fastest-levenshtein';

const LONGEST_SHOWN = 60;

/** A value as an error message shows it: short, whatever its size. */
export function show(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN)}...` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) {
    const short = value.length <= 4 && value.every((item) => typeof item !== 'object');
    return short ? `[${value.map(show).join(', ')}]` : `an array of ${value.length}`;
  }
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`;
  const keys = Object.keys(value);
  if (keys.length > 0) return `an object with ${keys.slice(0, 4).map(show).join(', ')}`;
  // A Map, a Date or a Promise has no keys, and is not empty for that.
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  return kind === 'Object' ? 'an empty object' : `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

/** 1234567 as 1,234,567, without loading the locale data. */
export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** The candidate closest in spelling. Containing the text, or being contained in it, counts for a lot. */
export function nearest(text: string, candidates: readonly string[]): string {
  const given = text.slice(0, LONGEST_SHOWN).normalize('NFKC').toLowerCase();
  const cost = (candidate: string): number => {
    const known = candidate.toLowerCase();
    const nested =
      Math.min(given.length, known.length) > 2 && (known.includes(given) || given.includes(known));
    return distance(given, known) / (nested ? 2 : 1);
  };
  return candidates.reduce((best, candidate) => (cost(candidate) < cost(best) ? candidate : best));
}

/** A number for a sentence: 0.25, 130, 6e-9 or 1.2e7. */
export function brief(value: number, digits: number = 2): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const isOrdinary = size === 0 || (size >= 1e-3 && size < 1e5);
  return isOrdinary ? String(rounded) : rounded.toExponential().replace('+', '');
}

/** Two numbers, with as many digits as it takes to tell them apart. */
export function briefApart(first: number, second: number, digits: number = 2): [string, string] {
  while (digits < 17 && brief(first, digits) === brief(second, digits)) digits++;
  return [brief(first, digits), brief(second, digits)];
}

export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
