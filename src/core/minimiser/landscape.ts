// A function as the search for its minimiser sees it.
import { choleskyCost } from '../linear-algebra/cholesky.js';
import type { CsrMatrix } from '../linear-algebra/sparse.js';
import type { Evaluator } from '../wasm/evaluator.js';
import { Op } from '../wasm/exports.js';

export interface Point {
  x: Float64Array;
  value: number;
  gradient: Float64Array;
}

export interface Landscape {
  n: number;
  at(x: Float64Array): Point;
  product(x: Float64Array, v: Float64Array, out: Float64Array): void;
  /** Absent where it would take n products. */
  diagonal?(x: Float64Array): Float64Array;
  /** Absent where factoring it would take too long. */
  hessian?(x: Float64Array): CsrMatrix;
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

/** @param hasMatrix whether the diagonal and the assembled Hessian can be had at a fair price */
export function landscapeOf(base: Evaluator, hasMatrix: boolean = true): Landscape {
  const { n } = base;
  const firstOrder: Landscape = {
    n,
    at(x) {
      const { value, gradient } = base.borrowGradient(x);
      return { x, value, gradient: gradient.slice() };
    },
    product: (x, v, out) => base.derivative(Op.Product, x, v, out),
  };
  if (!hasMatrix) return firstOrder;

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
  return { ...firstOrder, diagonal, hessian: isWorthFactoring(base) ? hessian : undefined };
}

/** About the cube root of the rounding unit, which suits central differences. */
const DIFFERENCE_STEP = 6e-6;
const SMALLEST_SCALE = 1e-3;
const LARGEST_DENSE = 300;

/** For a function without second derivatives. The gradient alone decides where the search ends, so xbar is as exact. */
export function withDifferences({ n, at }: Landscape): Landscape {
  function product(x: Float64Array, v: Float64Array, out: Float64Array): void {
    const size = v.reduce(
      (largest, entry, i) => Math.max(largest, Math.abs(entry) / Math.max(Math.abs(x[i]), SMALLEST_SCALE)),
      0,
    );
    const step = DIFFERENCE_STEP / (size || 1);
    const ahead = at(x.map((entry, i) => entry + step * v[i])).gradient;
    const behind = at(x.map((entry, i) => entry - step * v[i])).gradient;
    for (let i = 0; i < n; i++) out[i] = (ahead[i] - behind[i]) / (2 * step);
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
  return { n, at, product, hessian: n <= LARGEST_DENSE ? hessian : undefined };
}
