// A generated problem as users see it. docs/api.md is the manual.
import type { Tolerances, Verdict } from '../../judge/types.js';
import type { CooMatrix, CsrMatrix, RowPattern } from '../../linear-algebra/sparse.js';
import type { CompleteSpec, Guarantee } from '../../spec/types.js';
import type { Doubles, ReadonlyVector, Vector } from '../../support/vectors.js';

/** The lower triangle: columns sorted, no repeats, every diagonal entry present, and one pattern for all x. */
export interface Hessian extends CsrMatrix {
  /** Both triangles, as rows. */
  toDense(): number[][];
  /** The lower triangle. */
  toCoo(): CooMatrix;
  /** Both triangles. */
  toFullCsr(): CsrMatrix;
}

export interface Solution {
  readonly x: Doubles;
  readonly value: number;
  /** Length n and never negative. The gradient at x is lowerMultipliers - upperMultipliers. */
  readonly lowerMultipliers: Doubles;
  readonly upperMultipliers: Doubles;
  /** The measured max norm of the base's gradient at x. With a `box`, the multipliers are taken off first. */
  readonly residual: number;
  /** A bound on how far any variable is from the true solution, as a share of its size. Infinity if there is none. */
  readonly error: number;
  readonly guarantee: Guarantee;
}

/** Completed evaluations. `valueAndGradient` counts as a value and a gradient. */
export interface Counters {
  value: number;
  gradient: number;
  hessianVector: number;
  hessianDiagonal: number;
  hessian: number;
}

/** Returns `out`, or a fresh array without it. */
export interface VectorFunction<Inputs extends unknown[]> {
  <Out extends Vector>(...args: [...Inputs, out: Out]): Out;
  (...args: [...Inputs, out?: Float64Array]): Doubles;
}

/** m by n, in compressed rows: columns sorted, no repeats, and one pattern for all x. */
export interface Jacobian extends RowPattern {
  m: number;
  n: number;
  values: Float64Array;
  /** As rows. */
  toDense(): number[][];
  toCoo(): CooMatrix & { m: number };
}

export interface LeastSquaresCounters {
  residuals: number;
  jacobian: number;
  jacobianVector: number;
  jacobianTransposeVector: number;
}

/** f as the sum of the squares of m residuals, without a factor of 1/2. */
export interface LeastSquares {
  readonly m: number;
  /** Whether the Jacobian is known to be the same everywhere. */
  readonly isLinear: boolean;
  /** Completed evaluations. The problem's `resetCounters` clears them. */
  readonly counters: LeastSquaresCounters;
  readonly residuals: VectorFunction<[x: ReadonlyVector]>;
  /** Pass an earlier result as `out` to refill it. */
  readonly jacobian: (x: ReadonlyVector, out?: Jacobian) => Jacobian;
  readonly jacobianVector: VectorFunction<[x: ReadonlyVector, v: ReadonlyVector]>;
  readonly jacobianTransposeVector: VectorFunction<[x: ReadonlyVector, u: ReadonlyVector]>;
  /** Zeroed vectors of n and of m entries, which these methods read and write in place, without a copy. */
  readonly createVector: () => Doubles;
  readonly createResiduals: () => Doubles;
}

/** Its arrays are the user's: writing into them changes nothing that the methods return. */
export interface Problem {
  readonly n: number;
  readonly lower: Doubles;
  readonly upper: Doubles;
  readonly x0: Doubles;
  /** Sorted indices of L, F and U, and of those in L and U whose bounds are equal. */
  readonly partition: {
    readonly lower: Int32Array;
    readonly free: Int32Array;
    readonly upper: Int32Array;
    readonly fixed: Int32Array;
  };
  readonly solution: Solution;
  readonly spec: CompleteSpec;
  readonly warnings: string[];
  readonly counters: Counters;
  /** How many threads evaluate it: 1 where it is too small to gain from more, or where workers cannot start. */
  readonly threads: number;
  /** Undefined unless f is a sum of squares. `leastSquaresOf` says what is in the way. */
  readonly leastSquares: LeastSquares | undefined;

  readonly value: (x: ReadonlyVector) => number;
  readonly gradient: VectorFunction<[x: ReadonlyVector]>;
  /** Writes the gradient into `out` and returns the value, in one pass. */
  readonly valueAndGradient: (x: ReadonlyVector, out: Vector) => number;
  readonly hessianVector: VectorFunction<[x: ReadonlyVector, v: ReadonlyVector]>;
  readonly hessianDiagonal: VectorFunction<[x: ReadonlyVector]>;
  /** Pass an earlier result as `out` to refill it. */
  readonly hessian: (x: ReadonlyVector, out?: Hessian) => Hessian;
  readonly project: VectorFunction<[x: ReadonlyVector]>;
  /** Judges a point against the known solution. Does not move the counters. */
  readonly verify: (x: ReadonlyVector, tolerances?: Tolerances) => Verdict;
  /** Says in a sentence or two why `verify` does not call the point solved. Variables count from 0. */
  readonly explain: (x: ReadonlyVector, tolerances?: Tolerances) => string;
  /** Also starts any noise again from its first call. */
  readonly resetCounters: () => void;
  /** A zeroed vector that is read and written in place, without a copy. */
  readonly createVector: () => Doubles;
}

export type Threads = number | 'auto';

export interface GenerateOptions {
  /** Called with the share of the work done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** The most threads that evaluate the problem, or 'auto' for one to each core. Default 1. No result depends on it. */
  threads?: Threads;
}
