import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

export const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), 'utf8'));

/** Spec fields that leave the base as it is. */
export const UNCONSTRAINED = { partition: { lower: 0, upper: 0 }, bounds: { lower: 0, upper: 0 } };

/** One valid set of Algorithm 774's parameters. */
export const TOMS774 = {
  bnd: 80,
  lowbnd: 50,
  actbnd: 40,
  pair: 0,
  deg: 20,
  lowm1: 0,
  uppm1: 0,
  lowm2: 1,
  uppm2: 5,
  width1: 1,
  width2: 2,
  hif: 3,
  iseed: 7,
};

// Plain loops, since callbacks on long arrays would take much of the tests' time.
export function maxNorm(vector) {
  let largest = 0;
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i]));
  return largest;
}

/** The largest difference is within `tolerance` times the largest expected entry, or times `floor` if that is more. */
export function expectClose(actual, expected, tolerance, floor = 0) {
  const [got, wanted] = [actual, expected].map((value) => (typeof value === 'number' ? [value] : value));
  expect(got).toHaveLength(wanted.length);
  let difference = 0;
  for (let i = 0; i < got.length; i++) difference = Math.max(difference, Math.abs(got[i] - wanted[i]));
  expect(difference).toBeLessThanOrEqual(tolerance * Math.max(maxNorm(wanted), floor));
}

/**
 * For gradients: each entry is within `tolerance` times its own size, so that a large entry cannot hide a small one.
 * @param {number | ArrayLike<number>} floor a least size, for all entries or for each, where terms may cancel
 */
export function expectEntriesClose(actual, expected, tolerance, floor = 0) {
  expect(actual).toHaveLength(expected.length);
  for (let i = 0; i < expected.length; i++) {
    const size = Math.max(Math.abs(expected[i]), typeof floor === 'number' ? floor : floor[i]);
    const difference = Math.abs(actual[i] - expected[i]);
    if (difference <= tolerance * size) continue;
    expect.fail(`Entry ${i} is ${actual[i]}, not ${expected[i]}: off by ${difference / size} of its size.`);
  }
}

/** Numbers in (-1, 1) from the Park-Miller generator. */
export function noise(n, seed = 1) {
  const numbers = new Float64Array(n);
  let state = 12345 * seed;
  for (let i = 0; i < n; i++) {
    state = (state * 48271) % 2147483647;
    numbers[i] = (2 * state) / 2147483647 - 1;
  }
  return numbers;
}

/** A point of the box, within `reach` of the solution. */
export function nearSolution(problem, reach = 0.3, seed = 1) {
  const { x } = problem.solution;
  return problem.project(noise(problem.n, seed).map((entry, i) => x[i] + reach * entry));
}

/** The first-order conditions at xbar, from the gradient itself: `verify` takes a point that near xbar on trust. */
export function expectFirstOrder(problem) {
  const { x, lowerMultipliers, upperMultipliers } = problem.solution;
  const gradient = problem.gradient(x);
  const curvatures = problem.hessianDiagonal(x);
  const length = Math.max(maxNorm(x), 1);
  const wrong = x.findIndex((entry, i) => {
    const multiplier = lowerMultipliers[i] - upperMultipliers[i];
    const allowed = 1e-12 * (1 + Math.abs(multiplier) + Math.abs(curvatures[i]) * length);
    const isInBox = problem.lower[i] <= entry && entry <= problem.upper[i];
    const isHeld = multiplier === 0 || entry === (multiplier > 0 ? problem.lower : problem.upper)[i];
    return !(isInBox && isHeld && Math.abs(gradient[i] - multiplier) <= allowed);
  });
  expect(wrong, `gradient ${gradient[wrong]}`).toBe(-1);
}

export function multiply({ n, rowStart, columns, values }, v) {
  const product = new Float64Array(n);
  for (let row = 0; row < n; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      product[row] += values[at] * v[columns[at]];
      if (columns[at] !== row) product[columns[at]] += values[at] * v[row];
    }
  }
  return product;
}

export function diagonalOf({ n, rowStart, values }) {
  const diagonal = new Float64Array(n);
  for (let row = 0; row < n; row++) diagonal[row] = values[rowStart[row + 1] - 1];
  return diagonal;
}

export function isLowerCsr({ n, rowStart, columns, values }) {
  for (let row = 0; row < n; row++) {
    if (columns[rowStart[row + 1] - 1] !== row || !(columns[rowStart[row]] >= 0)) return false;
    for (let at = rowStart[row] + 1; at < rowStart[row + 1]; at++)
      if (columns[at] <= columns[at - 1]) return false;
  }
  return (
    rowStart[0] === 0 &&
    rowStart.length === n + 1 &&
    rowStart[n] === columns.length &&
    values.length === columns.length
  );
}

/** The BoxgenError that `work` throws. */
export function errorOf(work) {
  try {
    work();
  } catch (error) {
    expect(error.name, error.stack).toBe('BoxgenError');
    return error;
  }
  return expect.unreachable('Nothing was thrown.');
}
