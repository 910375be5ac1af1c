// A sparse matrix that a problem hands out, and may be asked to fill again.
import type { RowPattern } from '../../linear-algebra/sparse.js';
import { fieldError } from '../../support/errors.js';
import { isObject } from '../../support/validate.js';
import { isFloat64Array } from '../../support/vectors.js';
import { show } from '../../support/wording.js';

function equal(known: Int32Array, other: unknown): boolean {
  const list = other as ArrayLike<number> | undefined;
  return list?.length === known.length && known.every((entry, k) => entry === list[k]);
}

export class SparseResult {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** The pattern that this was copied from, which spares comparing the two on every refill. */
  readonly #origin: RowPattern;

  constructor(pattern: RowPattern, values: Float64Array) {
    this.rowStart = pattern.rowStart.slice();
    this.columns = pattern.columns.slice();
    this.values = values;
    this.#origin = pattern;
  }

  /** Accepts the result of any problem with the same pattern. */
  static checkRefillable(out: unknown, pattern: RowPattern, matrix: 'Hessian' | 'Jacobian'): void {
    if (
      out instanceof SparseResult &&
      out.#origin === pattern &&
      out.values.length === pattern.columns.length
    )
      return;
    if (!isObject(out) || !isFloat64Array(out.values)) {
      throw fieldError(
        'out',
        `must be an earlier result of ${matrix.toLowerCase()}(), but is ${show(out)}.`,
        'invalid-argument',
      );
    }
    const fits = equal(pattern.rowStart, out.rowStart) && equal(pattern.columns, out.columns);
    if (!fits || out.values.length !== pattern.columns.length) {
      throw fieldError(
        'out',
        `has another pattern than this problem's ${matrix}. Pass an earlier result of the same problem.`,
        'invalid-argument',
      );
    }
  }
}
