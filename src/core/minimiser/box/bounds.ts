// How a point stands towards the bounds of a box.
import { FREE, LOWER, UPPER, type Box } from '../../constraints/types.js';
import { runPass, type Input } from '../../wasm/pass.js';
import type { Bounds, Landscape, Point } from '../landscape.js';

/** The least step that counts as leaving a bound of 0. Its square does not underflow. */
export const HAIR = 1e-150;

export const boundsOf = ({ lower, upper }: Box): Bounds => [lower, upper];

export const liesIn = (bounds: Bounds, x: Float64Array): boolean =>
  runPass('countInsidePass', [x, ...bounds]).total === x.length;

export function projected(bounds: Bounds, x: Float64Array, out: Float64Array): Float64Array {
  runPass('projectPass', [x, ...bounds], [out]);
  return out;
}

/** The bound that a variable is on. A fixed one is on that which its gradient presses it against. */
export function sideOf({ lower, upper }: Box, i: number, entry: number, slope: number): number {
  if (lower[i] === upper[i]) return slope < 0 ? UPPER : LOWER;
  if (entry === lower[i]) return LOWER;
  return entry === upper[i] ? UPPER : FREE;
}

/** The point with its projected gradient: 0 for each variable that is pressed against a bound. */
export function unpressed<Given extends Point>(f: Landscape, point: Given): Given {
  const gradient = f.vectors.take();
  runPass('unpressPass', [point.x, point.gradient, ...f.bounds], [gradient]);
  return { ...point, gradient };
}

/** Variables that stay on their bounds, as a shift for Newton's equations: infinite for those, and 0 for the others. */
export interface Holding {
  held: Float64Array;
  /** Whether they are other variables than before. */
  hasChanged: boolean;
}

/**
 * Holds the fixed variables, and those that `push` presses against their bounds by at least `factor` times a margin.
 * With a negative factor, it holds all on a bound that are not pulled off it by more than that.
 */
export function holding(
  f: Landscape,
  x: Float64Array,
  push: Float64Array,
  { margins = 0, factor = 1, before = NaN }: { margins?: Input; factor?: number; before?: Input },
): Holding {
  const held = f.vectors.take();
  const changes = runPass('holdPass', [x, push, margins, ...f.bounds, before], [held], [factor]).total;
  return { held, hasChanged: changes > 0 };
}

/** The changes that keep x within the box. */
export const roomAround = ({ vectors, bounds }: Landscape, x: Float64Array): Bounds => [
  vectors.along(bounds[0], -1, x),
  vectors.along(bounds[1], -1, x),
];

/** x plus a change. A variable that uses up its room lands exactly on its bound, which the sum might miss. */
export function landing(f: Landscape, x: Float64Array, change: Float64Array): Float64Array {
  const out = f.vectors.take();
  runPass('landPass', [x, change, ...f.bounds], [out]);
  return out;
}

/** x with each variable that is within reach of a bound on that bound. Undefined if that moves none. */
export function snapped(f: Landscape, x: Float64Array, reach: Float64Array): Float64Array | undefined {
  const out = f.vectors.take();
  return runPass('snapPass', [x, reach, ...f.bounds], [out]).total > 0 ? out : undefined;
}

const hairOf = (bound: number): number => Math.max(Number.EPSILON * Math.abs(bound), HAIR);

/** The box without its boundary. A variable without room between its bounds keeps them. */
export function interiorOf(box: Box, marginOf: (bound: number) => number = hairOf): Box {
  const hairAt = (bound: number): number => (Number.isFinite(bound) ? marginOf(bound) : 0);
  const lower = box.lower.slice();
  const upper = box.upper.slice();
  for (let i = 0; i < lower.length; i++) {
    const low = lower[i] + hairAt(lower[i]);
    const high = upper[i] - hairAt(upper[i]);
    if (low > high) continue;
    lower[i] = low;
    upper[i] = high;
  }
  return { lower, upper };
}

/** A step in which each variable that would leave the box goes the other way, as far as there is room. */
export function turnedInwards(x: Float64Array, step: Float64Array, { lower, upper }: Box): Float64Array {
  return step.map((entry, i) => {
    const cut = (wanted: number): number => Math.min(Math.max(wanted, lower[i] - x[i]), upper[i] - x[i]);
    return Math.abs(cut(entry)) >= Math.abs(cut(-entry)) ? cut(entry) : cut(-entry);
  });
}

/** So that rounding leaves no variable short of the bound that it aims at. */
export const JUST_PAST = 1 + 1e-12;

/** The share of a step from x at which it leaves the box. */
export const reachWithin = (bounds: Bounds, x: Float64Array, step: Float64Array): number =>
  1 / runPass('overrunPass', [x, step, ...bounds]).largest;

/** A variable that is within reach of a bound on which its entry of the gradient is not finite, or -1. */
export function besideBadBound(f: Landscape, x: Float64Array, reach: Float64Array): number {
  const onBounds = snapped(f, x, reach);
  if (!onBounds) return -1;
  const { gradient } = f.at(onBounds);
  return x.findIndex((entry, i) => entry !== onBounds[i] && !Number.isFinite(gradient[i]));
}
