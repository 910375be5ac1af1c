// The rounding level of each entry of the gradient. A formula carries it along with the entry. For any other function
// it is measured. Either way it follows the units of x and f.
import { runPass } from '../wasm/pass.js';
import { isFinitePoint, productOf, type Landscape, type Point, type Rounding } from './landscape.js';
import { sizesAt } from './linear-systems.js';

/** A level is a typical error, and no bound, so numbers within this many levels are taken for rounding. */
export const SAFETY = 32;
/** Near underflow no number has its digits. */
const LEAST_LEVEL = 1e-305;

const PROBES = 6;
/** Steps, as shares of the one that would remove the gradient. */
const SHORTEST = 1e-13;
const LONGEST = 1e7;
const STRIDE = 8;
const SIDE_STEP = 1e-6;
/** A change of the gradient follows the Hessian if it is within this share of what that predicts. */
const FAITHFUL = 0.1;

const ROUNDING_UNIT = Number.EPSILON / 2;

/** What the last bits of x do. */
function ofLastBits(f: Landscape, { x, value, gradient }: Point): Rounding {
  const { vectors } = f;
  const sizes = vectors.abs(x);
  const level = { value: Number.EPSILON * Math.abs(value), gradient: vectors.filled(0) };
  const mark = vectors.mark();
  for (let seed = 0; seed < PROBES; seed++) {
    const step = vectors.scattered(sizes, seed);
    const [near, far] = [1, 2].map((count) => f.at(vectors.along(x, count * Number.EPSILON, step)));
    level.value = Math.max(level.value, Math.abs(near.value - value) || 0);
    runPass('raiseLevelsPass', [level.gradient, gradient, near.gradient, far.gradient], [level.gradient]);
    vectors.keepOnly(mark);
  }
  return level;
}

/**
 * Where x is added to larger numbers, the gradient stands still over many of its last bits and then jumps. So steps
 * grow until each entry follows the Hessian, and what it has failed to follow until then is rounding.
 */
function addStandstills(
  f: Landscape,
  { x, gradient }: Point,
  sizes: Float64Array,
  levels: Float64Array,
): void {
  const { vectors } = f;
  // Above 0 for each entry that is still looked into.
  const open = vectors.take();
  runPass(
    'standstillReachPass',
    [x, gradient, levels, sizes, ...f.bounds],
    [open],
    [Number.EPSILON / SHORTEST],
  );
  if (vectors.maxNorm(open) === 0) return;
  const direction = vectors.scattered(open, 0);
  const missed = vectors.filled(0);
  const mark = vectors.mark();
  for (let share = SHORTEST; share <= LONGEST; share *= STRIDE) {
    const nearby = f.at(vectors.along(x, share, direction));
    const predicted = productOf(f, x, vectors.along(nearby.x, -1, x));
    // An entry that answers the shortest step with a leap is not standing still: its Hessian is a poor guide.
    const leap = share === SHORTEST ? FAITHFUL : Infinity;
    const state = [open, missed, levels];
    const inputs = [...state, gradient, nearby.gradient, predicted];
    if (runPass('followHessianPass', inputs, state, [FAITHFUL, leap]).total === 0) return;
    vectors.keepOnly(mark);
  }
  // A 0 that never follows the Hessian says nothing of where x is, unless it answers on one side, as at a hinge.
  const [ahead, behind] = [1, -1].map((way) => f.at(vectors.along(x, way * SIDE_STEP, direction)).gradient);
  for (let i = open.indexOf(1); i >= 0; i = open.indexOf(1, i + 1)) {
    const isDead = gradient[i] === 0 && ahead[i] === 0 && behind[i] === 0;
    if (isDead) levels[i] = Math.max(levels[i], sizes[i] * Math.abs(x[i]));
  }
}

function measured(f: Landscape, point: Point): Rounding {
  const { vectors } = f;
  const rounding = ofLastBits(f, point);
  const levels = rounding.gradient;
  const sizes = sizesAt(f, point.x);
  // The changes from several variables may cancel in every probe, but each still has a last bit of its own.
  const ofOwnBits = vectors.times(vectors.scaled(Number.EPSILON / 4, point.x), sizes);
  vectors.largerSize(levels, ofOwnBits, 0, levels);
  addStandstills(f, point, sizes, levels);
  return rounding;
}

/** A level that could not be worked out excuses nothing. */
export function roundingAt(f: Landscape, point: Point): Rounding {
  const carried = f.insight?.rounding(point.x);
  const { value, gradient } = carried ?? f.vectors.scoped(() => measured(f, point));
  const unit = carried ? ROUNDING_UNIT : 1;
  runPass('usableLevelsPass', [gradient], [gradient], [unit, LEAST_LEVEL]);
  return { value: value < Infinity ? Math.max(unit * value, LEAST_LEVEL) : LEAST_LEVEL, gradient };
}

/** A point with its rounding. */
export interface MeasuredPoint extends Point {
  rounding: Rounding;
}

export const withRounding = (f: Landscape, point: Point): MeasuredPoint => ({
  ...point,
  rounding: roundingAt(f, point),
});

/** The largest entry of the projected gradient, in its levels of rounding. */
export function steepnessOf(f: Landscape, point: MeasuredPoint): number {
  const { x, gradient, rounding } = point;
  if (!isFinitePoint(point)) return Infinity;
  return runPass('surveyPass', [x, gradient, rounding.gradient, ...f.bounds, 0]).steepest;
}

export const isSettled = (f: Landscape, point: MeasuredPoint): boolean => steepnessOf(f, point) <= SAFETY;

/** How far f may differ between two points by rounding alone. */
export const noiseBetween = (a: MeasuredPoint, b: MeasuredPoint): number =>
  SAFETY * (a.rounding.value + b.rounding.value);

/** The slope of f in a direction, or 0 where rounding could account for it. */
export function slopeAlong({ gradient, rounding }: MeasuredPoint, direction: Float64Array): number {
  let slope = 0;
  let level = 0;
  for (let i = 0; i < direction.length; i++) {
    slope += gradient[i] * direction[i];
    level += rounding.gradient[i] * Math.abs(direction[i]);
  }
  return Math.abs(slope) > SAFETY * level ? slope : 0;
}
