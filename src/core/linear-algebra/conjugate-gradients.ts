// Conjugate gradients, for every solve in the core. benchmark/solvers/newton-cg.ts has the same recurrence, and cannot
// use this one: it runs in SIMD passes, which add in another order, and its steps must keep their bits.
import { along, dot, weightedSquare } from './dense.js';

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

/** In place of a preconditioner. */
export const unchanged: Operator = (vector, out) => out.set(vector);

/** Where the iteration gets its vectors, and how it computes with them. */
export interface Arithmetic {
  copy(vector: Float64Array): Float64Array;
  dot: typeof dot;
  weightedSquare: typeof weightedSquare;
  along: typeof along;
}

const PLAIN: Arithmetic = { copy: (vector) => vector.slice(), dot, weightedSquare, along };

export function conjugateGradients(
  multiply: Operator,
  precondition: Operator,
  rightSide: Float64Array,
  stop: Stop,
  vectors: Arithmetic = PLAIN,
): Solution {
  const residual = vectors.copy(rightSide);
  const work = vectors.copy(rightSide).fill(0);
  const x = vectors.copy(work);
  const direction = vectors.copy(work);
  const preconditioned = (): number => {
    precondition(residual, work);
    return vectors.dot(residual, work);
  };
  for (let count = 0, first = 0, previous = Infinity; count < stop.iterations; count++) {
    const left = stop.weights ? vectors.weightedSquare(residual, stop.weights) : preconditioned();
    first ||= left;
    if (left <= stop.reduction * first) return { x, outcome: 'converged' };
    const size = stop.weights ? preconditioned() : left;
    vectors.along(work, size / previous, direction, direction);
    multiply(direction, work);
    const bend = vectors.dot(direction, work);
    if (!(bend > 0)) return { x, outcome: 'not-definite', bending: direction };
    vectors.along(x, size / bend, direction, x);
    vectors.along(residual, -size / bend, work, residual);
    previous = size;
  }
  return { x, outcome: 'unfinished' };
}
