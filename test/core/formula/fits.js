// The fits of test/fixtures/fits.py, and how far a solution is from mpmath's.
import { maxNorm } from '../../support/numbers.js';

export function specOf({ model, units, t, y, start, lower }) {
  const inX = model.replace(/\bt\b/g, 't[i]').replace(/p(\d+)/g, (_, j) => `(${units[j - 1]}*x[${j}])`);
  const base = { formula: `sum(i=1..length(y)){ (${inX} - y[i])^2 }`, data: { t, y }, start };
  return lower ? { base, box: { lower } } : { base, partition: { lower: 0, upper: 0 } };
}

/** As docs/minimisers.md defines them. */
export function lengthsOf(problem, errors) {
  const { x, error } = problem.solution;
  const roots = problem.hessianDiagonal(x).map(Math.sqrt);
  const largestEffect = maxNorm(x.map((entry, i) => entry * roots[i]));
  return x.map((entry, i) => {
    const borrowed = Math.min(maxNorm(x), largestEffect / roots[i]);
    // Without each variable's own error, this is the most that it can be if the variable borrows.
    const ownError = errors?.[i] ?? error * borrowed;
    return Math.abs(entry) > Math.min(ownError, 1e-4 * borrowed) ? Math.abs(entry) : borrowed;
  });
}

/** @param truth each entry is that of `x` plus that of `rest` */
export function trueErrorOf(problem, { x, rest = [] }, errors) {
  const lengths = lengthsOf(problem, errors);
  return maxNorm(problem.solution.x.map((entry, i) => (entry - x[i] - (rest[i] ?? 0)) / lengths[i]));
}
