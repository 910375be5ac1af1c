// Tests the second-order sufficient conditions at a stationary point other than xbar.
import { conjugateGradients, type Operator } from '../linear-algebra/conjugate-gradients.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';
import { multiplierAt } from './products.js';
import type { Point, Reference } from './reference.js';
import { mobilityAt, productsFor } from './saddle.js';

/** Of the squared residual. A random vector has a far larger share than this along any one direction. */
const REDUCTION = 1e-16;

/** Whether f curves up in all variables that no bound holds, with the bottom of that bowl within `distance`. */
export function liesInBowl(point: Point, reference: Reference, distance: number): boolean {
  const { baseUnit, length, valueUnit } = reference.yardstick;
  const n = length.length;
  const { unpressed } = mobilityAt(point, reference);
  const multiply = multiplierAt(reference.derivatives, Float64Array.from(point.x), reference.yardstick);
  const multiplyUnpressed: Operator = (vector, out) => {
    const product = multiply(vector);
    for (let i = 0; i < n; i++) out[i] = unpressed[i] * product[i];
  };
  const unchanged: Operator = (vector, out) => out.set(vector);
  const stop = { reduction: REDUCTION, iterations: productsFor(n) };

  // Conjugate gradients cannot shrink the residual along a direction that is flat or curves down.
  const draw = stream(0, 'minimiser');
  const random = tabulate(n, (i) => unpressed[i] * (draw(i) - 0.5));
  if (conjugateGradients(multiplyUnpressed, unchanged, random, stop).outcome !== 'converged') return false;

  // A tail such as exp(-x) curves up too, but has no bottom.
  const slope = tabulate(n, (i) => (unpressed[i] * point.gradient[i] * baseUnit[i]) / valueUnit);
  const newtonStep = conjugateGradients(multiplyUnpressed, unchanged, slope, stop).x;
  return newtonStep.every((entry, i) => Math.abs(entry) * baseUnit[i] <= distance * length[i]);
}
