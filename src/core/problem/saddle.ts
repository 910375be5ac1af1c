// Tells a saddle or a maximum from a local minimiser, by looking for a feasible way down.
import { addScaled, dot, maxNorm } from '../linear-algebra/dense.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';
import { multiplierAt, type Multiply } from './products.js';
import type { Point, Reference } from './reference.js';
import { riseBetween } from './rise.js';

/** In each variable's unit. Only along a direction that curves down may a step be long, or it could cross a ridge. */
const SHORT_STEP = 1e-3;
const STEPS_DOWN_A_CURVE = [SHORT_STEP, 1e-2, 1e-1, 1e-4, 1e-5, 1e-6];
/** Curvature below this share of the largest may be an error of the products. */
const CURVATURE_ROUNDING = 1e-7;
/** A smaller fall, in the unit of gaps, may be the rounding of terms that cancel. */
const LEAST_FALL = 1e-12;
/** Products times n, between the two limits on their number. */
const BUDGET = 2e7;
const FEWEST_PRODUCTS = 30;
const MOST_PRODUCTS = 500;
/** The squared residual at which conjugate gradients have seen all that there is. */
const CONVERGED = 1e-30;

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
  const products = Math.min(Math.max(BUDGET / n, FEWEST_PRODUCTS), MOST_PRODUCTS);
  let size = dot(residual, residual);
  let largest = 0;

  for (let count = 0; count < products && size > CONVERGED; count++) {
    const squaredLength = dot(direction, direction);
    // With the margin added, only curvature that is more negative than that shows.
    const product = multiply(direction).map((entry, i) => movable[i] * (entry + margin * direction[i]));
    const curvature = dot(direction, product) / squaredLength;
    largest = Math.max(largest, Math.sqrt(dot(product, product) / squaredLength));
    if (!(curvature > 0)) return curvature < -CURVATURE_ROUNDING * largest ? direction : undefined;

    addScaled(residual, -size / (curvature * squaredLength), product);
    const previous = size;
    size = dot(residual, residual);
    for (let i = 0; i < n; i++) direction[i] = residual[i] + (size / previous) * direction[i];
  }
  return undefined;
}

/** Whether f is lower at the trial point by clearly more than the gradient and rounding explain. */
function fallsTo(trial: Float64Array, point: Point, reference: Reference): boolean {
  const { objective } = reference.known;
  const explained = trial.reduce(
    (sum, entry, i) => sum + Math.abs(point.gradient[i] * (entry - point.x[i])),
    0,
  );
  const leastFall = 2 * explained + LEAST_FALL * reference.yardstick.gapUnit;
  const there = { x: trial, value: objective.value(trial) };
  const { amount, error } = riseBetween(objective, point, there, {
    accuracy: leastFall,
    noise: reference.noise,
  });
  return amount + error < -leastFall;
}

/** Tries each step both ways, kept in the box. */
function fallsAlong(direction: Float64Array, steps: number[], point: Point, reference: Reference): boolean {
  const { lower, upper, baseUnit, unit } = reference.yardstick;
  const inUnits = direction.map((entry, i) => (entry * baseUnit[i]) / unit[i]);
  const longest = maxNorm(inUnits);
  const trialAt = (step: number): Float64Array =>
    inUnits.map((entry, i) =>
      Math.min(Math.max(point.x[i] + (step / longest) * entry * unit[i], lower[i]), upper[i]),
    );
  return steps.some((step) => [step, -step].some((signed) => fallsTo(trialAt(signed), point, reference)));
}

/** True only if a lower feasible point was found next to this stationary one. False means that a bounded search found none. */
export function hasWayDown(point: Point, reference: Reference): boolean {
  const { gradient, scaledGradient: inexactness } = point;
  const { lower, upper, baseUnit, unit, valueUnit } = reference.yardstick;
  const x = Float64Array.from(point.x);
  // Next to a flat minimiser the curvature is slightly negative, so the margin is the usual root of the gradient.
  const margin = Math.sqrt(inexactness);
  const multiply = multiplierAt(reference.derivatives, x, reference.yardstick);
  function curvesDownAmong(movable: Uint8Array): boolean {
    const direction = directionCurvingDown(multiply, movable, margin);
    return direction !== undefined && fallsAlong(direction, STEPS_DOWN_A_CURVE, point, reference);
  }

  const close = Math.max(inexactness, Number.EPSILON);
  const inside = Uint8Array.from(
    x,
    (entry, i) => +(Math.min(entry - lower[i], upper[i] - entry) > close * unit[i]),
  );
  if (curvesDownAmong(inside)) return true;

  // A variable may also rest on a bound with nothing pressing it there.
  const canLeaveBound = (i: number): boolean =>
    lower[i] < upper[i] && Math.abs(gradient[i]) * baseUnit[i] <= close * valueUnit;
  const unpressed = inside.map((is, i) => is | +canLeaveBound(i));
  const anyResting = unpressed.some((is, i) => is !== inside[i]);
  if (anyResting && curvesDownAmong(unpressed)) return true;

  // Where the Hessian vanishes, only values can show a way down.
  const draw = stream(0, 'saddle');
  const anyDirection = tabulate(x.length, (i) => (unpressed[i] * (draw(i) - 0.5) * unit[i]) / baseUnit[i]);
  return unpressed.includes(1) && fallsAlong(anyDirection, [SHORT_STEP], point, reference);
}
