// A function as the search for its minimiser and the certificate see it.
import type { Box } from '../constraints/types.js';
import { centralDifference } from '../linear-algebra/central-difference.js';
import { choleskyCost } from '../linear-algebra/cholesky.js';
import type { Operator } from '../linear-algebra/conjugate-gradients.js';
import { along, dot, maxNorm } from '../linear-algebra/dense.js';
import type { CsrMatrix } from '../linear-algebra/sparse.js';
import type { Evaluator } from '../wasm/evaluator.js';
import { Op } from '../wasm/boundary.js';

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
  rounding(x: Float64Array): Rounding | undefined;
  /** What may keep f from being smooth within a box, to complete "where ...". */
  hazardIn(box: Box, hazard: 'edge' | 'seam'): string | undefined;
  mayCrossPole(from: Float64Array, to: Float64Array): boolean;
  /** 1 for each variable within an exponential or the like that has become flat in doubles. */
  saturatedAt(x: Float64Array): Uint8Array;
}

export interface Landscape {
  n: number;
  at(x: Float64Array): Point;
  product(x: Float64Array, v: Float64Array, out: Float64Array): void;
  /** Absent where it would take n products. */
  diagonal?(x: Float64Array): Float64Array;
  /** Absent where factoring it would take too long. */
  hessian?(x: Float64Array): CsrMatrix;
  /** Set where the second derivatives are only differences, which are too rough to show a Hessian definite. */
  isRough?: boolean;
  insight?: Insight;
  /** Set where the variables have bounds. */
  box?: Box;
  /** In place of the multigrid that the function's own variables would give. */
  cycles?(x: Float64Array): Cycles | undefined;
}

/** Multigrid for the Hessian with a stiffness on top, which is given in shares of the diagonal. */
export type Cycles = (stiffness: Float64Array) => Operator;

export const isFinitePoint = ({ value, gradient }: Point): boolean =>
  Number.isFinite(value) && Number.isFinite(maxNorm(gradient));

export function productOf(f: Landscape, x: Float64Array, v: Float64Array): Float64Array {
  const out = new Float64Array(f.n);
  f.product(x, v, out);
  return out;
}

export const columnOf = (f: Landscape, x: Float64Array, i: number): Float64Array =>
  productOf(f, x, new Float64Array(f.n).fill(1, i, i + 1));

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

function isWorthFactoring(base: Evaluator): boolean {
  if (!(base.hessianEntries <= MOST_ENTRIES)) return false;
  const { work, storage } = choleskyCost(base.pattern());
  return work <= MOST_WORK && storage <= MOST_STORAGE;
}

/** The most that can be had of a Hessian at a fair price. */
export type SecondOrder = 'products' | 'diagonal' | 'matrix';

export function landscapeOf(base: Evaluator, most: SecondOrder): Landscape {
  const { n } = base;
  const firstOrder: Landscape = {
    n,
    at(x) {
      const { value, gradient } = base.borrowGradient(x);
      return { x, value, gradient: gradient.slice() };
    },
    product: (x, v, out) => base.derivative(Op.Product, x, v, out),
  };
  if (most === 'products') return firstOrder;

  function diagonal(x: Float64Array): Float64Array {
    const out = new Float64Array(n);
    base.derivative(Op.Diagonal, x, x, out);
    return out;
  }
  function hessian(x: Float64Array): CsrMatrix {
    const pattern = base.pattern();
    const values = new Float64Array(pattern.columns.length);
    base.assemble(x, values);
    return { ...pattern, values };
  }
  return {
    ...firstOrder,
    diagonal,
    hessian: most === 'matrix' && isWorthFactoring(base) ? hessian : undefined,
  };
}

/** Without the linear term that keeps a point from being stationary. */
export function tiltedAt(f: Landscape, centre: Point): Landscape {
  function at(x: Float64Array): Point {
    const { value, gradient } = f.at(x);
    const tilt = dot(centre.gradient, along(x, -1, centre.x));
    return { x, value: value - tilt, gradient: along(gradient, -1, centre.gradient) };
  }
  return { ...f, at };
}

/**
 * About the cube root of the rounding unit, which suits central differences. survey/hessian.ts fits its step to the
 * problem's units, but those are not known before xbar is, and stored specs depend on this one.
 */
const DIFFERENCE_STEP = 6e-6;
const SMALLEST_SCALE = 1e-3;
const LARGEST_DENSE = 300;

/** For a function without second derivatives. The gradient alone decides where the search ends, so xbar is as exact. */
export function withDifferences({ n, at }: Landscape, box?: Box): Landscape {
  function product(x: Float64Array, v: Float64Array, out: Float64Array): void {
    const size = v.reduce(
      (largest, entry, i) => Math.max(largest, Math.abs(entry) / Math.max(Math.abs(x[i]), SMALLEST_SCALE)),
      0,
    );
    const step = DIFFERENCE_STEP / (size || 1);
    centralDifference((point) => at(point).gradient, x, v, step, out, box);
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
  return { n, at, product, hessian: n <= LARGEST_DENSE ? hessian : undefined, isRough: true };
}
