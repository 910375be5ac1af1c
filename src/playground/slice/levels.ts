// Where the contours lie. They follow asinh, which is linear near f* and logarithmic far from it, so that both the
// valley and the walls get some.
import type { Axis, Slice } from '../problem/messages.js';

const LEVELS = 14;
/** The share of the picture in which contours are evenly spaced. */
const VALLEY_SHARE = 1 / 30;

export interface Levels {
  /** Whole numbers, each the lower end of a band of colour. Level 0 is f*. */
  thresholds: number[];
  levelOf(excess: number): number;
  excessAt(level: number): number;
}

/** The excesses that set the scale. Outside the box, f may grow without limit. */
export function excessesInBox({ axes, readings }: Slice): Float64Array {
  const holds = ({ bounds: [lower, upper] }: Axis, place: number): boolean =>
    lower <= place && place <= upper;
  // The box has no width in a fixed variable, so all of the view counts there.
  const within = (kept: typeof readings, axis: Axis, k: number): typeof readings => {
    const inside = kept.filter(({ point }) => holds(axis, point[k]));
    return inside.length > 0 && axis.bounds[0] < axis.bounds[1] ? inside : kept;
  };
  return Float64Array.from(axes.reduce(within, readings), ({ excess }) => excess).filter(Number.isFinite);
}

/** Beyond the sizes that the box has, the first and the last band go on for ever. */
export function levelsOf(slice: Slice): Levels {
  const finite = slice.excesses.filter(Number.isFinite);
  const sizes = excessesInBox(slice).map(Math.abs).sort();
  const largest = sizes.at(-1) || 1;
  const unit = sizes[Math.floor(VALLEY_SHARE * sizes.length)] || VALLEY_SHARE * largest;
  const step = Math.asinh(largest / unit) / LEVELS;
  const levelOf = (excess: number): number =>
    Math.min(Math.max(Math.asinh(excess / unit) / step, -LEVELS), LEVELS);

  const lowest = Math.floor(levelOf(finite.reduce((a, b) => Math.min(a, b), 0)));
  const highest = Math.max(Math.ceil(levelOf(finite.reduce((a, b) => Math.max(a, b), 0))), 2);
  return {
    thresholds: Array.from({ length: highest - lowest }, (_, k) => lowest + k),
    levelOf,
    excessAt: (level) => Number((unit * Math.sinh(level * step)).toPrecision(2)),
  };
}

/** A number that fits beside an axis. */
export function shortNumber(value: number): string {
  const rounded = Number(value.toPrecision(6));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5);
  const text = isPlain ? String(rounded) : rounded.toExponential().replace('+', '');
  return text.replaceAll('-', '−');
}
