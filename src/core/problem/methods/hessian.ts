import {
  mirrored,
  rowsOf,
  type CooMatrix,
  type CsrMatrix,
  type SparsePattern,
} from '../../linear-algebra/sparse.js';
import { BoxgenError, fieldError } from '../../support/errors.js';
import { MAX_DENSE_N } from '../../support/limits.js';
import { isObject } from '../../support/validate.js';
import { isFloat64Array } from '../../support/vectors.js';
import { grouped, show } from '../../support/wording.js';
import type { Hessian } from './types.js';

export class SparseHessian implements Hessian {
  readonly n: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** The pattern that this was copied from, which spares comparing the two on every refill. */
  readonly #origin: SparsePattern;

  constructor(pattern: SparsePattern, values: Float64Array) {
    this.n = pattern.n;
    this.rowStart = pattern.rowStart.slice();
    this.columns = pattern.columns.slice();
    this.values = values;
    this.#origin = pattern;
  }

  /** Accepts the result of any problem with the same pattern. */
  static checkRefillable(out: unknown, pattern: SparsePattern): void {
    if (
      out instanceof SparseHessian &&
      out.#origin === pattern &&
      out.values.length === pattern.columns.length
    )
      return;
    if (!isObject(out) || !isFloat64Array(out.values)) {
      throw fieldError(
        'out',
        `must be an earlier result of hessian(), but is ${show(out)}.`,
        'invalid-argument',
      );
    }
    const fits = equal(pattern.rowStart, out.rowStart) && equal(pattern.columns, out.columns);
    if (!fits || out.values.length !== pattern.columns.length) {
      throw fieldError(
        'out',
        "has another pattern than this problem's Hessian. Pass an earlier result of the same problem.",
        'invalid-argument',
      );
    }
  }

  toDense(): number[][] {
    const { n, columns, values } = this;
    if (n > MAX_DENSE_N) {
      throw new BoxgenError(
        'too-large',
        `toDense() stops at n = ${grouped(MAX_DENSE_N)}, but n is ${grouped(n)}. Use toFullCsr() or hessianVector.`,
      );
    }
    const dense = Array.from({ length: n }, () => new Array<number>(n).fill(0));
    rowsOf(this).forEach((row, at) => (dense[row][columns[at]] = dense[columns[at]][row] = values[at]));
    return dense;
  }

  toCoo(): CooMatrix {
    return { n: this.n, rows: rowsOf(this), columns: this.columns.slice(), values: this.values.slice() };
  }

  toFullCsr(): CsrMatrix {
    return mirrored(this);
  }
}

function equal(known: Int32Array, other: unknown): boolean {
  const list = other as ArrayLike<number> | undefined;
  return list?.length === known.length && known.every((entry, k) => entry === list[k]);
}
