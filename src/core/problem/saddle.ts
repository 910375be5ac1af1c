// Shows that a stationary point is a saddle or a maximum, by looking for a feasible way down.
import { addScaled, dot, maxNorm } from '../linear-algebra/dense.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';
import { multiplierAt, type Multiply } from './products.js';
import type { Point, Reference } from './reference.js';
import { riseBetween } from './rise.js';

/** In each variable's unit, from the shortest to the longest. */
const STEPS = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1];
/** A smaller fall, in the unit of gaps, may be the rounding of terms that cancel. */
const LEAST_FALL = 1e-12;
/** Products times n, between the two limits on their number. */
const BUDGET = 2e7;
const FEWEST_PRODUCTS = 30;
const MOST_PRODUCTS = 500;
/** The squared residual at which conjugate gradients have seen all that there is. */
const CONVERGED = 1e-30;

export const productsFor = (n: number): number =>
  Math.min(Math.max(BUDGET / n, FEWEST_PRODUCTS), MOST_PRODUCTS);

/** Conjugate gradients on the movable variables, which meet negative curvature if there is any before they converge. */
function directionCurvingDown(
  multiply: Multiply,
  movable: Uint8Array,
  margin: number,
): Float64Array | undefined {
  const n = movable.length;
  const draw = stream(0, 'saddle');
  const residual = tabulate(n, (i) => movable[i] * (draw(i) - 0.5));
  const direction = residual.slice();
  const products = productsFor(n);
  let size = dot(residual, residual);

  for (let count = 0; count < products && size > CONVERGED; count++) {
    const squaredLength = dot(direction, direction);
    // With the margin added, only curvature that is more negative than that shows.
    const product = multiply(direction).map((entry, i) => movable[i] * (entry + margin * direction[i]));
    const curvature = dot(direction, product) / squaredLength;
    // The products may be in error, which the values along the direction will show.
    if (!(curvature > 0)) return curvature <= 0 ? direction : undefined;

    addScaled(residual, -size / (curvature * squaredLength), product);
    const previous = size;
    size = dot(residual, residual);
    for (let i = 0; i < n; i++) direction[i] = residual[i] + (size / previous) * direction[i];
  }
  return undefined;
}

type Change = 'falls' | 'rises' | 'unclear';

/** Whether f differs at the trial point by clearly more than the gradient and rounding explain. */
function changeTo(trial: Float64Array, point: Point, reference: Reference, gapUnit: number): Change {
  const { objective } = reference.known;
  const explained = trial.reduce(
    (sum, entry, i) => sum + Math.abs(point.gradient[i] * (entry - point.x[i])),
    0,
  );
  const leastChange = 2 * explained + LEAST_FALL * gapUnit;
  const there = { x: trial, value: objective.value(trial) };
  const { amount, error } = riseBetween(objective, point, there, {
    accuracy: leastChange,
    noise: reference.noise,
  });
  if (amount + error < -leastChange) return 'falls';
  return amount - error > leastChange ? 'rises' : 'unclear';
}

/** Walks outwards both ways, kept in the box. */
function fallsAlong(direction: Float64Array, point: Point, reference: Reference, gapUnit: number): boolean {
  const { lower, upper, baseUnit, unit } = reference.yardstick;
  const inUnits = direction.map((entry, i) => (entry * baseUnit[i]) / unit[i]);
  const longest = maxNorm(inUnits);
  const trialAt = (step: number): Float64Array =>
    inUnits.map((entry, i) =>
      Math.min(Math.max(point.x[i] + (step / longest) * entry * unit[i], lower[i]), upper[i]),
    );
  // The first clear change decides, since a fall after a rise lies beyond a ridge.
  function fallsFirst(sign: number): boolean {
    for (const step of STEPS) {
      const change = changeTo(trialAt(sign * step), point, reference, gapUnit);
      if (change !== 'unclear') return change === 'falls';
    }
    return false;
  }
  return fallsFirst(1) || fallsFirst(-1);
}

/** Each has a 1 for the variables that it holds. */
export interface Mobility {
  inside: Uint8Array;
  /** Also those that rest on a bound with nothing pressing them there. */
  unpressed: Uint8Array;
}

export function mobilityAt({ x, gradient, scaledGradient }: Point, { yardstick }: Reference): Mobility {
  const { lower, upper, baseUnit, unit, valueUnit } = yardstick;
  const close = Math.max(scaledGradient, Number.EPSILON);
  const inside = Uint8Array.from(
    x,
    (entry, i) => +(Math.min(entry - lower[i], upper[i] - entry) > close * unit[i]),
  );
  const canLeaveBound = (i: number): boolean =>
    lower[i] < upper[i] && Math.abs(gradient[i]) * baseUnit[i] <= close * valueUnit;
  return { inside, unpressed: inside.map((is, i) => is | +canLeaveBound(i)) };
}

/**
 * True only if a lower feasible point was found next to this stationary one. False means that a bounded search found none.
 * @param gapUnit what a fall is compared with
 */
export function hasWayDown(point: Point, reference: Reference, gapUnit: number): boolean {
  const { baseUnit, unit } = reference.yardstick;
  const x = Float64Array.from(point.x);
  // Next to a flat minimiser the curvature is slightly negative, so the margin is the usual root of the gradient.
  const margin = Math.sqrt(point.scaledGradient);
  const multiply = multiplierAt(reference.derivatives, x, reference.yardstick);
  function curvesDownAmong(movable: Uint8Array): boolean {
    const direction = directionCurvingDown(multiply, movable, margin);
    return direction !== undefined && fallsAlong(direction, point, reference, gapUnit);
  }

  const { inside, unpressed } = mobilityAt(point, reference);
  if (curvesDownAmong(inside)) return true;
  const anyResting = unpressed.some((is, i) => is !== inside[i]);
  if (anyResting && curvesDownAmong(unpressed)) return true;

  // Where the Hessian vanishes, only values can show a way down.
  const draw = stream(0, 'saddle');
  const anyDirection = tabulate(x.length, (i) => (unpressed[i] * (draw(i) - 0.5) * unit[i]) / baseUnit[i]);
  return unpressed.includes(1) && fallsAlong(anyDirection, point, reference, gapUnit);
}
