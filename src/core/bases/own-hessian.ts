// Second derivatives of a user's base. Whichever of the product and the matrix is missing is made from the other.
import type { OwnBase } from '../spec/types.js';
import { BoxgenError, fieldError } from '../support/errors.js';
import { MAX_HESSIAN_ENTRIES } from '../support/limits.js';
import { lowerPattern, rowsOf, type SparsePattern } from '../linear-algebra/sparse.js';
import { entriesGiven } from './pattern-input.js';

/** Catches a function that returns a new array where it should fill the one it was given. */
export function expectFilled(field: string, returned: unknown, out: Float64Array): void {
  const isOtherArray = returned !== out && (Array.isArray(returned) || ArrayBuffer.isView(returned));
  if (!isOtherArray) return;
  const list = returned as ArrayLike<number>;
  if (list.length !== out.length)
    throw fieldError(
      field,
      `must fill its last argument, but returned an array of length ${list.length}.`,
      'invalid-base',
    );
  out.set(list);
}

/** Every output arrives zeroed. */
export class OwnHessian {
  readonly entries: number;
  private readonly base: OwnBase;
  /** With `positions`, where each of the user's entries lies in it. */
  private known: (SparsePattern & { positions?: Int32Array }) | undefined;

  constructor(base: OwnBase) {
    const { n, hessianPattern } = base;
    this.base = base;
    if (hessianPattern !== undefined) {
      const { rows, columns } = entriesGiven(hessianPattern, n, 'base.hessianPattern', 'invalid-base');
      const pattern = lowerPattern(n, rows, columns);
      const taken = new Uint8Array(pattern.columns.length);
      pattern.positions.forEach((at, k) => {
        if (taken[at]++)
          throw fieldError(
            'base.hessianPattern',
            `has the entry (${rows[k]}, ${columns[k]}) twice. Give one triangle only.`,
            'invalid-base',
          );
      });
      this.known = pattern;
    }
    this.entries = this.known?.columns.length ?? (n * (n + 1)) / 2;
  }

  pattern(): SparsePattern {
    const { n } = this.base;
    if (this.known) return this.known;
    if (this.entries > MAX_HESSIAN_ENTRIES) {
      throw new BoxgenError(
        'too-large',
        `Without a hessianPattern, the base's Hessian has ${this.entries} entries. Give it a pattern or a hessianVector.`,
      );
    }
    const rowStart = new Int32Array(n + 1).map((_, row) => (row * (row + 1)) / 2);
    const columns = new Int32Array(this.entries);
    for (let row = 0; row < n; row++)
      for (let column = 0; column <= row; column++) columns[rowStart[row] + column] = column;
    return (this.known = { n, rowStart, columns });
  }

  assemble(x: Float64Array, values: Float64Array): void {
    const { rowStart, columns } = this.pattern();
    const positions = this.known?.positions;
    if (this.base.hessian) {
      const given = positions ? new Float64Array(positions.length) : values;
      expectFilled('base.hessian', this.base.hessian(x, given), given);
      positions?.forEach((at, k) => (values[at] = given[k]));
    } else {
      this.eachRow(x, (row, entries) => {
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++) values[at] = entries[columns[at]];
      });
    }
  }

  product(x: Float64Array, v: Float64Array, out: Float64Array): void {
    if (this.base.hessianVector)
      return expectFilled('base.hessianVector', this.base.hessianVector(x, v, out), out);
    const values = this.values(x);
    const { columns } = this.pattern();
    rowsOf(this.pattern()).forEach((row, at) => {
      out[row] += values[at] * v[columns[at]];
      if (columns[at] !== row) out[columns[at]] += values[at] * v[row];
    });
  }

  diagonal(x: Float64Array, out: Float64Array): void {
    if (!this.base.hessian || (this.base.hessianVector && this.entries > MAX_HESSIAN_ENTRIES)) {
      return this.eachRow(x, (row, entries) => (out[row] = entries[row]));
    }
    const values = this.values(x);
    const { rowStart } = this.pattern();
    for (let row = 0; row < out.length; row++) out[row] = values[rowStart[row + 1] - 1];
  }

  values(x: Float64Array): Float64Array {
    this.requireSecondDerivatives();
    const values = new Float64Array(this.pattern().columns.length);
    this.assemble(x, values);
    return values;
  }

  private eachRow(x: Float64Array, visit: (row: number, entries: Float64Array) => void): void {
    this.requireSecondDerivatives();
    const unit = new Float64Array(x.length);
    const entries = new Float64Array(x.length);
    for (let row = 0; row < x.length; row++) {
      unit.fill(0)[row] = 1;
      this.product(x, unit, entries.fill(0));
      visit(row, entries);
    }
  }

  private requireSecondDerivatives(): void {
    if (this.base.hessianVector || this.base.hessian) return;
    throw fieldError(
      'base',
      'has no second derivatives. Give it a hessianVector or a hessian.',
      'unsupported',
    );
  }
}
