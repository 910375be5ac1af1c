// A function as the search for its minimiser and the certificate see it.
import type { Box } from '../constraints/types.js';
import type { LinearSystem } from '../linear-algebra/bounded-least-squares.js';
import { centralDifference } from '../linear-algebra/central-difference.js';
import type { Operator } from '../linear-algebra/conjugate-gradients.js';
import type { CsrMatrix } from '../linear-algebra/sparse.js';
import type { Evaluator } from '../wasm/evaluator.js';
import { Op } from '../wasm/boundary.js';
import { choleskyCost } from '../wasm/cholesky.js';
import { runPass, type Input } from '../wasm/pass.js';
import { Vectors } from './vectors.js';

export interface Point {
  x: Float64Array;
  value: number;
  gradient: Float64Array;
}

/** How far rounding alone may have moved the numbers of a point, that of x itself included. */
export interface Rounding {
  value: number;
  gradient: Float64Array;
}

/** What can be told from a formula, and not from values alone. */
export interface Insight {
  /** A polynomial cannot saturate. */
  isPolynomial: boolean;
  /** False if f has no kink, edge or jump anywhere. */
  mayBeUneven: boolean;
  /** In units of the rounding of 1. */
  rounding(x: Float64Array): Rounding | undefined;
  /** What may keep f from being smooth within a box, to complete "where ...". */
  hazardIn(box: Box, hazard: 'edge' | 'seam'): string | undefined;
  /** With `isPoleAt`, each alarm is narrowed down to a point, and counts only if that says so. */
  mayCrossPole(from: Float64Array, to: Float64Array, isPoleAt?: (x: Float64Array) => boolean): boolean;
  /** 1 for each variable within an exponential or the like that has become flat in doubles. */
  saturatedAt(x: Float64Array): Uint8Array;
}

/** A box as passes take it, where one number may stand for all the bounds at one end. */
export type Bounds = readonly [lower: Input, upper: Input];

export const NO_BOUNDS: Bounds = [-Infinity, Infinity];

export interface Landscape {
  n: number;
  /** The results below come from here. A point that it is given must not change afterwards. */
  vectors: Vectors;
  bounds: Bounds;
  at(x: Float64Array): Point;
  product(x: Float64Array, v: Float64Array, out: Float64Array): void;
  /** Absent where it would take n products. */
  diagonal?(x: Float64Array): Float64Array;
  /** Absent where factoring it would take too long. The next call overwrites the result. */
  hessian?(x: Float64Array): CsrMatrix;
  /** The multiplications of a factor of that, where they are known beforehand. */
  factorWork?: number;
  /** Set where the second derivatives are only differences, which are too rough to show a Hessian definite. */
  isRough?: boolean;
  insight?: Insight;
  /** The residuals and their Jacobian, where f is a linear fit that is small enough to factor. */
  linearSystemAt?(x: Float64Array): LinearSystem | undefined;
  /** Set where the variables have bounds. */
  box?: Box;
  /** Set where f may have a kink, an edge or a jump on the boundary of the box. */
  mayBeUneven?: boolean;
  /** In place of the multigrid that the function's own variables would give. */
  cycles?(x: Float64Array): Cycles | undefined;
}

/** Multigrid for the Hessian with a stiffness on top, which is given in shares of the diagonal. */
export type Cycles = (stiffness: Float64Array) => Operator;

export const isFinitePoint = ({ value, gradient }: Point): boolean =>
  Number.isFinite(value) && Number.isFinite(runPass('maxNormPass', [gradient]).largest);

export function productOf(f: Landscape, x: Float64Array, v: Float64Array): Float64Array {
  const out = f.vectors.take();
  f.product(x, v, out);
  return out;
}

export const columnOf = (f: Landscape, x: Float64Array, i: number): Float64Array =>
  productOf(f, x, f.vectors.filled(0).fill(1, i, i + 1));

/** Whether a variable in the middle of a square is tied to the rows above and below it, and to nothing further. */
export function isOnGrid(f: Landscape, x: Float64Array): boolean {
  const side = Math.sqrt(f.n);
  if (!Number.isInteger(side) || side < 4) return false;
  const centre = (side >> 1) * (side + 1);
  const entries = columnOf(f, x, centre);
  const isNeighbour = (i: number): boolean =>
    Math.abs(i - centre) <= 1 || Math.abs(Math.abs(i - centre) - side) <= 1;
  return entries[centre + side] < 0 && entries.every((entry, i) => entry === 0 || isNeighbour(i));
}

/** A factor for each step must take well under a second. */
const MOST_ENTRIES = 2e7;
const MOST_WORK = 3e8;
const MOST_STORAGE = 5e7;
/** For each variable. */
const BAND_ENTRIES = 8;

/** The multiplications of one factor. Undefined where that is not worth having. */
function factorWorkOf(base: Evaluator, most: SecondOrder): number | undefined {
  const mostEntries = most === 'band' ? Math.min(BAND_ENTRIES * base.n, MOST_ENTRIES) : MOST_ENTRIES;
  if (!(base.hessianEntries <= mostEntries)) return undefined;
  const { work, storage } = choleskyCost(base.pattern());
  return work <= MOST_WORK && storage <= MOST_STORAGE ? work : undefined;
}

/** A function of a point that is worked out once for as long as the point stays the same. */
export function keepingLatest<Result>(work: (x: Float64Array) => Result): (x: Float64Array) => Result {
  let latest: { x: Float64Array; result: Result } | undefined;
  return (x) => {
    if (latest?.x !== x) latest = { x, result: work(x) };
    return latest.result;
  };
}

/** The most that can be had of a Hessian at a fair price. */
export type SecondOrder = 'products' | 'band' | 'matrix';

export function landscapeOf(base: Evaluator, most: SecondOrder): Landscape {
  const { n } = base;
  const vectors = new Vectors(n);
  const firstOrder: Landscape = {
    n,
    vectors,
    bounds: NO_BOUNDS,
    at(x) {
      const gradient = vectors.take();
      return { x, value: base.valueAndDerivative(Op.Gradient, x, x, gradient), gradient };
    },
    product: (x, v, out) => base.derivative(Op.Product, x, v, out),
  };
  if (most === 'products') return firstOrder;

  function diagonal(x: Float64Array): Float64Array {
    const out = vectors.take();
    base.derivative(Op.Diagonal, x, x, out);
    return out;
  }
  const factorWork = factorWorkOf(base, most);
  if (factorWork === undefined) return { ...firstOrder, diagonal };
  return { ...firstOrder, diagonal, factorWork, hessian: keepingLatest((x) => base.borrowHessian(x)) };
}

/** Without the linear term that keeps a point from being stationary. */
export function tiltedAt(f: Landscape, centre: Point): Landscape {
  const { vectors } = f;
  function at(x: Float64Array): Point {
    const { value, gradient } = f.at(x);
    const tilt = vectors.scoped(() => vectors.dot(centre.gradient, vectors.along(x, -1, centre.x)));
    return { x, value: value - tilt, gradient: vectors.along(gradient, -1, centre.gradient, gradient) };
  }
  return { ...f, at, linearSystemAt: undefined };
}

/**
 * About the cube root of the rounding unit, which suits central differences. survey/hessian.ts fits its step to the
 * problem's units, but those are not known before xbar is.
 */
const DIFFERENCE_STEP = 6e-6;
const SMALLEST_SCALE = 1e-3;
const LARGEST_DENSE = 300;

/** For a function without second derivatives. The gradient alone decides where the search ends, so xbar is as exact. */
export function withDifferences({ n, vectors, bounds, at }: Landscape, box?: Box): Landscape {
  function product(x: Float64Array, v: Float64Array, out: Float64Array): void {
    const size = v.reduce(
      (largest, entry, i) => Math.max(largest, Math.abs(entry) / Math.max(Math.abs(x[i]), SMALLEST_SCALE)),
      0,
    );
    const step = DIFFERENCE_STEP / (size || 1);
    vectors.scoped(() => centralDifference((point) => at(point).gradient, x, v, step, out, box));
  }
  function hessian(x: Float64Array): CsrMatrix {
    const rowStart = new Int32Array(n + 1).map((_, row) => (row * (row + 1)) / 2);
    const columns = new Int32Array(rowStart[n]);
    const values = new Float64Array(rowStart[n]);
    const entries = new Float64Array(n);
    for (let row = 0; row < n; row++) {
      product(x, new Float64Array(n).fill(1, row, row + 1), entries);
      values.set(entries.subarray(0, row + 1), rowStart[row]);
      for (let column = 0; column <= row; column++) columns[rowStart[row] + column] = column;
    }
    return { n, rowStart, columns, values };
  }
  return {
    n,
    vectors,
    bounds,
    at,
    product,
    hessian: n <= LARGEST_DENSE ? keepingLatest(hessian) : undefined,
    isRough: true,
  };
}
