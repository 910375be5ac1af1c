import { rowsOf, type RowPattern } from '../../linear-algebra/sparse.js';
import { BoxgenError } from '../../support/errors.js';
import { MAX_DENSE_N } from '../../support/limits.js';
import { grouped } from '../../support/wording.js';
import { SparseResult } from './sparse-result.js';
import type { Jacobian } from './types.js';

export class SparseJacobian extends SparseResult implements Jacobian {
  readonly m: number;
  readonly n: number;

  constructor(n: number, pattern: RowPattern, values: Float64Array) {
    super(pattern, values);
    this.m = pattern.rowStart.length - 1;
    this.n = n;
  }

  toDense(): number[][] {
    const { m, n, columns, values } = this;
    if (m * n > MAX_DENSE_N * MAX_DENSE_N) {
      throw new BoxgenError(
        'too-large',
        `toDense() stops at ${grouped(MAX_DENSE_N * MAX_DENSE_N)} entries, but this Jacobian is ${grouped(m)} by ${grouped(n)}.`,
      );
    }
    const dense = Array.from({ length: m }, () => new Array<number>(n).fill(0));
    this.rows().forEach((row, at) => (dense[row][columns[at]] = values[at]));
    return dense;
  }

  toCoo(): ReturnType<Jacobian['toCoo']> {
    return {
      m: this.m,
      n: this.n,
      rows: this.rows(),
      columns: this.columns.slice(),
      values: this.values.slice(),
    };
  }

  private rows(): Int32Array {
    return rowsOf({ n: this.m, rowStart: this.rowStart });
  }
}
