// Conjugate gradients, for every solve in the core. benchmark/solvers/newton-cg.ts has the same recurrence, and cannot
// use this one: it runs in SIMD passes, which add in another order, and its steps must keep their bits.
import { addScaled, dot } from './dense.js';

/** Sets `out` to a symmetric matrix times `vector`. */
export type Operator = (vector: Float64Array, out: Float64Array) => void;

export interface Stop {
  /** For the squared residual, in the preconditioner's norm. */
  reduction: number;
  iterations: number;
  /** Measures the residual by these, in place of the preconditioner. */
  weights?: Float64Array;
}

export interface Solution {
  x: Float64Array;
  outcome: 'converged' | 'unfinished' | 'not-definite';
  /** Where the matrix is not definite, a direction in which it does not curve upwards. */
  bending?: Float64Array;
}

function weightedSquare(vector: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += weights[i] * vector[i] * vector[i];
  return sum;
}

export function conjugateGradients(
  multiply: Operator,
  precondition: Operator,
  rightSide: Float64Array,
  stop: Stop,
): Solution {
  const n = rightSide.length;
  const residual = rightSide.slice();
  const x = new Float64Array(n);
  const direction = new Float64Array(n);
  const work = new Float64Array(n);
  for (let count = 0, first = 0, previous = Infinity; count < stop.iterations; count++) {
    precondition(residual, work);
    const size = dot(residual, work);
    const memory = size / previous;
    const left = stop.weights ? weightedSquare(residual, stop.weights) : size;
    first ||= left;
    if (left <= stop.reduction * first) return { x, outcome: 'converged' };
    for (let i = 0; i < n; i++) direction[i] = work[i] + memory * direction[i];
    multiply(direction, work);
    const bend = dot(direction, work);
    if (!(bend > 0)) return { x, outcome: 'not-definite', bending: direction };
    addScaled(x, size / bend, direction);
    addScaled(residual, -size / bend, work);
    previous = size;
  }
  return { x, outcome: 'unfinished' };
}
