import { expect } from 'vitest';
import { rowsOfFormula } from '../../../../src/core/formula/residuals/program.js';
import { Formula } from '../../../../src/core/formula/language/formula.js';
import { ResidualOp } from '../../../../src/core/wasm/boundary.js';
import { ResidualEvaluator } from '../../../../src/core/wasm/residual-evaluator.js';
import { expectClose, noise } from '../../../support/numbers.js';

const NO_H = { active: new Int32Array(0), slopes: [], centres: [], offsets: [] };

/** A formula's residuals, which need no minimiser. */
export function compiledRows(formula, n, data) {
  const evaluator = new ResidualEvaluator(rowsOfFormula(new Formula(formula, data), n, 1), NO_H, {});
  const { m } = evaluator;
  const filled = (length, fill) => {
    const out = new Float64Array(length);
    fill(out);
    return out;
  };
  return {
    m,
    residuals: (x) => filled(m, (out) => evaluator.toRows(ResidualOp.Values, x, x, out)),
    jacobianVector: (x, v) => filled(m, (out) => evaluator.toRows(ResidualOp.Product, x, v, out)),
    jacobianTransposeVector: (x, u) => filled(n, (out) => evaluator.transposedProduct(x, u, out)),
    jacobian(x) {
      const pattern = evaluator.jacobianPattern();
      return { ...pattern, values: filled(pattern.columns.length, (out) => evaluator.fillJacobian(x, out)) };
    },
  };
}

export const sumOfSquares = (r) => r.reduce((sum, entry) => sum + entry * entry, 0);

/** Each row as pairs of a column and an entry. */
export const rowsOf = ({ rowStart, columns, values }) =>
  Array.from(rowStart.subarray(1), (end, row) =>
    Array.from(columns.subarray(rowStart[row], end), (column, k) => [column, values[rowStart[row] + k]]),
  );

export const timesVector = (rows, v) =>
  rows.map((row) => row.reduce((sum, [j, entry]) => sum + entry * v[j], 0));

export function transposedTimes(rows, u, n) {
  const product = new Float64Array(n);
  rows.forEach((row, i) => row.forEach(([j, entry]) => (product[j] += entry * u[i])));
  return product;
}

export function denseOf(rows, n) {
  const dense = new Float64Array(rows.length * n);
  rows.forEach((row, i) => row.forEach(([j, entry]) => (dense[i * n + j] = entry)));
  return dense;
}

/** All four operations against known residuals and rows of the Jacobian. */
export function expectRows(fit, x, residuals, rows, tolerance, floor = 0) {
  const n = x.length;
  const [v, u] = [noise(n, 2), noise(residuals.length, 3)];
  const found = rowsOf(fit.jacobian(x));
  expect(found.every((row) => row.every(([j], k) => j > (k > 0 ? row[k - 1][0] : -1) && j < n))).toBe(true);
  expectClose(fit.residuals(x), residuals, tolerance, floor);
  expectClose(denseOf(found, n), denseOf(rows, n), tolerance, floor);
  expectClose(fit.jacobianVector(x, v), timesVector(rows, v), tolerance, floor);
  expectClose(fit.jacobianTransposeVector(x, u), transposedTimes(rows, u, n), tolerance, floor);
}

/** The residuals against f and its gradient, and the products against the matrix. */
export function expectSumOfSquares(f, fit, x, tolerance = 1e-11) {
  const r = fit.residuals(x);
  const rows = rowsOf(fit.jacobian(x));
  const [v, u] = [noise(x.length, 2), noise(fit.m, 3)];
  expectClose(sumOfSquares(r), f.value(x), tolerance);
  expectClose(
    transposedTimes(rows, r, x.length).map((entry) => 2 * entry),
    f.gradient(x),
    tolerance,
  );
  expectClose(fit.jacobianVector(x, v), timesVector(rows, v), tolerance);
  expectClose(fit.jacobianTransposeVector(x, u), transposedTimes(rows, u, x.length), tolerance);
}
