// Tells a saddle or a maximum from a local minimiser, by looking for a feasible way down.
import { addScaled, dot } from '../linear-algebra/dense.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';
import { Op } from '../wasm/exports.js';
import type { Objective } from './objective.js';
import type { Yardstick } from './passes.js';

/** In the base's units. */
const DIFFERENCE_STEP = 1e-7;
const TRIAL_STEP = 1e-3;
/** Curvature below this share of the largest may be an error of the products. */
const CURVATURE_ROUNDING = 1e-7;
const VALUE_ROUNDING = 1e-12;
/** Products times n, between the two limits on their number. */
const BUDGET = 2e7;
const FEWEST_PRODUCTS = 30;
const MOST_PRODUCTS = 500;
/** The squared residual at which conjugate gradients have seen all that there is. */
const CONVERGED = 1e-30;

export interface StationaryPoint {
  x: Float64Array;
  value: number;
  gradient: Float64Array;
  /** The scaled projected gradient: how far from exactly stationary the point is. */
  inexactness: number;
}

type Multiply = (direction: Float64Array) => Float64Array;

/** Products with the Hessian in the base's units, by differences where there are no second derivatives. */
function multiplier(
  objective: Objective,
  { x, gradient }: StationaryPoint,
  { baseUnit, valueUnit }: Yardstick,
  hasProducts: boolean,
): Multiply {
  return (direction) => {
    const step = direction.map((entry, i) => entry * baseUnit[i]);
    const product = new Float64Array(x.length);
    if (hasProducts) {
      objective.derivative(Op.Product, x, step, product);
      return product.map((entry, i) => (entry * baseUnit[i]) / valueUnit);
    }
    const share = DIFFERENCE_STEP / Math.sqrt(dot(direction, direction));
    const moved = x.map((entry, i) => entry + share * step[i]);
    objective.derivative(Op.Gradient, moved, moved, product);
    return product.map((entry, i) => (((entry - gradient[i]) / share) * baseUnit[i]) / valueUnit);
  };
}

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

/** Whether a short step either way, kept in the box, lowers f by clearly more than the gradient explains. */
function fallsAlong(
  direction: Float64Array,
  objective: Objective,
  { x, value, gradient }: StationaryPoint,
  { lower, upper, unit, valueUnit }: Yardstick,
): boolean {
  const longest = direction.reduce((size, entry) => Math.max(size, Math.abs(entry)), 0);
  const rounding = VALUE_ROUNDING * Math.max(valueUnit, Math.abs(value));
  return [TRIAL_STEP / longest, -TRIAL_STEP / longest].some((share) => {
    const trial = x.map((entry, i) =>
      Math.min(Math.max(entry + share * direction[i] * unit[i], lower[i]), upper[i]),
    );
    const explained = trial.reduce((sum, entry, i) => sum + Math.abs(gradient[i] * (entry - x[i])), 0);
    return objective.value(trial) < value - 2 * explained - rounding;
  });
}

/** True is proof that the point is no minimiser. False means that a bounded search found no way down. */
export function isSaddle(
  objective: Objective,
  point: StationaryPoint,
  yardstick: Yardstick,
  hasProducts: boolean,
): boolean {
  const { x, gradient, inexactness } = point;
  const { lower, upper, baseUnit, unit, valueUnit } = yardstick;
  // Next to a flat minimiser the curvature is slightly negative, so the margin is the usual root of the gradient.
  const margin = Math.sqrt(inexactness);
  const close = Math.max(inexactness, Number.EPSILON);
  const inside = Uint8Array.from(
    x,
    (entry, i) => +(Math.min(entry - lower[i], upper[i] - entry) > close * unit[i]),
  );
  const canLeaveBound = (i: number): boolean =>
    lower[i] < upper[i] && Math.abs(gradient[i]) * baseUnit[i] <= close * valueUnit;
  const unpressed = inside.map((is, i) => is | +canLeaveBound(i));
  const multiply = multiplier(objective, point, yardstick, hasProducts);
  if (directionCurvingDown(multiply, inside, margin)) return true;

  // A variable that rests on a bound can move one way only, so these directions have to be tried out.
  const anyResting = unpressed.some((is, i) => is !== inside[i]);
  const offBounds = anyResting ? directionCurvingDown(multiply, unpressed, margin) : undefined;
  if (offBounds && fallsAlong(offBounds, objective, point, yardstick)) return true;

  // Where the Hessian vanishes, only values can show a way down.
  const draw = stream(0, 'saddle');
  const anyDirection = tabulate(x.length, (i) => unpressed[i] * (draw(i) - 0.5));
  return unpressed.includes(1) && fallsAlong(anyDirection, objective, point, yardstick);
}
