// How much f rises from one point to another. A large constant in f rounds the difference of two values away, but
// leaves the gradient alone, so the rise can also be had by integrating the slope along the line between the points.
import type { ReadonlyVector } from '../support/vectors.js';
import { Op } from '../wasm/boundary.js';
import { exp } from '../wasm/maths.js';
import type { Objective } from './objective.js';
import { roundingOfValue } from './rounding.js';

/** The true rise lies within `error` of `amount`. */
export interface Rise {
  amount: number;
  error: number;
}

export interface ValuedPoint {
  x: ReadonlyVector;
  value: number;
}

export interface Precision {
  /** An error that is small enough, however small the rise. */
  accuracy: number;
  /** Of f, where that is known to exceed the rounding that its size explains. */
  noise: number;
}

/** An error of this share of the rise leaves no doubt of its sign or its size. */
const ENOUGH = 0.01;
/** What rounding does to each term of a slope. */
const SLOPE_ULPS = 4;
/** The nodes run from -3 to 3, which comes within 2e-14 of the line's ends. */
const LAST_NODE = 3;
/** Two coarse sums may agree by chance. The finest spacing takes 385 gradients. */
const COARSEST_TRUSTED_SPACING = 1 / 4;
const FINEST_SPACING = 1 / 64;

const isSettled = ({ amount, error }: Rise, accuracy: number): boolean =>
  error <= Math.max(accuracy, ENOUGH * Math.abs(amount));

/** The slope of f at a share of the way from one point to the other, with the rounding of its sum. */
function slopeAlong(objective: Objective, from: ReadonlyVector, to: ReadonlyVector): (share: number) => Rise {
  const x = new Float64Array(from.length);
  const gradient = new Float64Array(from.length);
  return (share) => {
    for (let i = 0; i < x.length; i++) x[i] = from[i] + share * (to[i] - from[i]);
    objective.derivative(Op.Gradient, x, x, gradient);
    let amount = 0;
    let size = 0;
    for (let i = 0; i < x.length; i++) {
      const term = gradient[i] * (to[i] - from[i]);
      amount += term;
      size += Math.abs(term);
    }
    return { amount, error: SLOPE_ULPS * Number.EPSILON * size };
  };
}

/** The tanh-sinh rule over 0 to 1. Its nodes crowd at the ends, where two stationary points may lie in narrow wells. */
function integrate(slopeAt: (share: number) => Rise, accuracy: number): Rise {
  let sum = 0;
  let rounding = 0;
  function addNode(node: number): void {
    const growth = exp(node);
    const share = 1 / (1 + exp((Math.PI / 2) * (1 / growth - growth)));
    const weight = (Math.PI / 2) * (growth + 1 / growth) * share * (1 - share);
    const slope = slopeAt(share);
    sum += weight * slope.amount;
    rounding += weight * slope.error;
  }

  for (let node = -LAST_NODE; node <= LAST_NODE; node++) addNode(node);
  let rise: Rise = { amount: sum, error: Infinity };
  for (let spacing = 1 / 2; spacing >= FINEST_SPACING; spacing /= 2) {
    for (let node = spacing - LAST_NODE; node < LAST_NODE; node += 2 * spacing) addNode(node);
    const amount = spacing * sum;
    rise = { amount, error: Math.abs(amount - rise.amount) + spacing * rounding };
    if (spacing <= COARSEST_TRUSTED_SPACING && isSettled(rise, accuracy)) break;
  }
  return rise;
}

/** The difference of the values where that is accurate enough, and otherwise the better of it and the integral. */
export function riseBetween(
  objective: Objective,
  from: ValuedPoint,
  to: ValuedPoint,
  { accuracy, noise }: Precision,
): Rise {
  const difference = { amount: to.value - from.value, error: Math.max(roundingOfValue(from.value), noise) };
  if (!Number.isFinite(difference.amount) || isSettled(difference, accuracy)) return difference;

  const integral = integrate(slopeAlong(objective, from.x, to.x), accuracy);
  // The line may cross a pole or a jump, of which the slopes know nothing.
  const agrees = Math.abs(integral.amount - difference.amount) <= difference.error + integral.error;
  return agrees && integral.error < difference.error ? integral : difference;
}
