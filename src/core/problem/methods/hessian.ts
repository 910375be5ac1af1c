import {
  mirrored,
  rowsOf,
  type CooMatrix,
  type CsrMatrix,
  type SparsePattern,
} from '../../linear-algebra/sparse.js';
import { BoxgenError } from '../../support/errors.js';
import { MAX_DENSE_N } from '../../support/limits.js';
import { grouped } from '../../support/wording.js';
import { SparseResult } from './sparse-result.js';
import type { Hessian } from './types.js';

export class SparseHessian extends SparseResult implements Hessian {
  readonly n: number;

  constructor(pattern: SparsePattern, values: Float64Array) {
    super(pattern, values);
    this.n = pattern.n;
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
