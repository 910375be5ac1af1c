// A base that the user wrote in JavaScript as residuals and their Jacobian.
import { rowPattern, type RowPattern } from '../linear-algebra/sparse.js';
import type { OwnBase, ResidualBase } from '../spec/types.js';
import { BoxgenError, fieldError } from '../support/errors.js';
import { MAX_HESSIAN_ENTRIES } from '../support/limits.js';
import { grouped } from '../support/wording.js';
import { expectFilled } from './own-hessian.js';
import { entriesGiven } from './pattern-input.js';

/** With `positions`, where each of the user's entries lies in it. */
type KnownPattern = RowPattern & { positions?: Int32Array };

function densePattern(m: number, n: number): KnownPattern {
  if (m * n > MAX_HESSIAN_ENTRIES) {
    throw new BoxgenError(
      'too-large',
      `Without a jacobianPattern, the base's Jacobian has ${grouped(m * n)} entries; the limit is ${grouped(MAX_HESSIAN_ENTRIES)}.`,
    );
  }
  return {
    rowStart: new Int32Array(m + 1).map((_, row) => row * n),
    columns: new Int32Array(m * n).map((_, at) => at % n),
  };
}

function patternOf({ m, n, jacobianPattern }: ResidualBase): KnownPattern {
  if (jacobianPattern === undefined) return densePattern(m, n);
  const field = 'base.jacobianPattern';
  const { rows, columns } = entriesGiven(jacobianPattern, n, field, 'invalid-base', m);
  const pattern = rowPattern(m, n, rows, columns);
  pattern.positions.forEach((at, k) => {
    if (at > pattern.rowStart[rows[k]] && pattern.columns[at - 1] === columns[k])
      throw fieldError(field, `has the entry (${rows[k]}, ${columns[k]}) twice.`, 'invalid-base');
  });
  return pattern;
}

/** Every output is overwritten. The user's functions get copies of x, so that one that writes into its input harms nothing. */
export class OwnResiduals {
  readonly pattern: KnownPattern;
  private readonly base: ResidualBase;
  private readonly point: Float64Array;
  private readonly given: Float64Array;
  private readonly values: Float64Array;

  constructor(base: ResidualBase) {
    this.base = base;
    this.pattern = patternOf(base);
    this.point = new Float64Array(base.n);
    this.values = new Float64Array(this.pattern.columns.length);
    this.given = this.pattern.positions ? this.values.slice() : this.values;
  }

  residuals(x: Float64Array, out: Float64Array): Float64Array {
    this.point.set(x);
    expectFilled('base.residuals', this.base.residuals(this.point, out.fill(0)), out);
    return out;
  }

  /** In the order of `pattern`, until the next call. */
  jacobian(x: Float64Array): Float64Array {
    const { given, values } = this;
    this.point.set(x);
    expectFilled('base.jacobian', this.base.jacobian(this.point, given.fill(0)), given);
    this.pattern.positions?.forEach((at, k) => (values[at] = given[k]));
    return values;
  }

  product(x: Float64Array, v: Float64Array, out: Float64Array): void {
    const { rowStart, columns } = this.pattern;
    const values = this.jacobian(x);
    for (let row = 0; row < this.base.m; row++) {
      let sum = 0;
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) sum += values[at] * v[columns[at]];
      out[row] = sum;
    }
  }

  transposedProduct(x: Float64Array, u: Float64Array, out: Float64Array): void {
    const { rowStart, columns } = this.pattern;
    const values = this.jacobian(x);
    out.fill(0);
    for (let row = 0; row < this.base.m; row++)
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) out[columns[at]] += values[at] * u[row];
  }
}

/** The sum of the squares, with its gradient. */
export function sumOfSquares(base: ResidualBase): OwnBase {
  const { n, solution, start, guarantee, hessianPattern } = base;
  const own = new OwnResiduals(base);
  const residuals = new Float64Array(base.m);
  return {
    ...{ n, solution, start, guarantee, hessianPattern },
    value: (x) => own.residuals(x, residuals).reduce((sum, residual) => sum + residual * residual, 0),
    gradient(x: Float64Array, out: Float64Array): void {
      own.transposedProduct(x, own.residuals(x, residuals), out);
      for (let i = 0; i < n; i++) out[i] *= 2;
    },
    hessianVector: base.hessianVector?.bind(base),
    hessian: base.hessian?.bind(base),
  };
}
