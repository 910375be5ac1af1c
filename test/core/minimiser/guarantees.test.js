// Whatever `generate` says of a random function must hold, by an evaluator that shares nothing with it.
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { expectClose, fixture, maxNorm, noise } from '../../support/numbers.js';
import { evaluate, leastPivot } from '../formula/plain-evaluator.js';
import { drawsOf, inX, randomObjective } from '../formula/random-objectives.js';

const FREE = { partition: { lower: 0, upper: 0 } };
const SEEDS = Number(process.env.BOXGEN_SEEDS ?? 250);
const seeds = (first) => Array.from({ length: SEEDS }, (_, k) => first + k);

function attempt(base) {
  try {
    return generate({ base, ...FREE });
  } catch (error) {
    if (error.name !== 'BoxgenError') throw error;
    return { code: error.code };
  }
}

/** The same function in other units: each variable is multiplied by a power of ten, and so is f. */
function rescaled({ text, n, start }, seed) {
  const { choose } = drawsOf(seed + 1e6);
  const scales = Array.from({ length: n }, () => choose([1e-9, 1e-4, 1, 1, 1e5, 1e10]));
  const inUnits = text.replace(/v(\d)/g, (_, k) => `(${scales[k - 1]}*x[${k}])`);
  const toX = (point) => Array.from(point, (entry, i) => entry / scales[i]);
  return {
    base: { formula: `${choose([1e-20, 1e-6, 1, 1e8, 1e25])}*(${inUnits})`, start: toX(start) },
    toPlain: (x) => Array.from(x, (entry, i) => entry * scales[i]),
    toX,
  };
}

/** The same function with its first variable as the sum or the product of two. */
function redundant({ text, n, start }, seed) {
  const isSum = seed % 2 === 0;
  const first = isSum ? `(x[1] + x[${n + 1}])` : `(x[1]*x[${n + 1}])`;
  return {
    base: { formula: inX(text.replaceAll('v1', first)), start: [...start, isSum ? 0 : 1] },
    toPlain: ([a, ...rest]) => [isSum ? a + rest.at(-1) : a * rest.at(-1), ...rest.slice(0, -1)],
  };
}

const plain = ({ text, start }) => ({ base: { formula: inX(text), start }, toPlain: (x) => [...x] });

/** Returns whether the plain evaluator could check it. */
function expectTrueSolution(text, problem, toPlain) {
  const { x, guarantee } = problem.solution;
  const point = toPlain(x);
  const { value, gradient, hessian } = evaluate(text, point);
  // The plain evaluator overflows where boxgen does not.
  if (maxNorm(point) > 700 && Number.isNaN(maxNorm(hessian))) return false;
  const size = 1 + Math.abs(value);
  expect(maxNorm(gradient)).toBeLessThan(1e-11 * (size + maxNorm(hessian) * maxNorm(point)));
  if (guarantee === 'local') expect(leastPivot(hessian)).toBeGreaterThan(1e-13);

  const isWarnedOf = problem.warnings.some((warning) => /domain|not finite/.test(warning));
  for (let seed = 1; seed <= 20; seed++) {
    const shares = noise(problem.n, 7 * seed);
    const nearby = point.map((entry, i) => entry + 1e-4 * shares[i]);
    expect(evaluate(text, nearby).value).toBeGreaterThan(value - 1e-13 * size);

    const { lower, upper } = problem;
    const inBox = x.map((_, i) => lower[i] + ((upper[i] - lower[i]) * (1 + shares[i])) / 2);
    if (!isWarnedOf) expect(Number.isFinite(problem.value(inBox))).toBe(true);
    if (guarantee !== 'unique' && guarantee !== 'global') continue;
    const far = evaluate(text, toPlain(inBox));
    if (!Number.isFinite(far.value + maxNorm(far.gradient))) continue;
    const outwards = toPlain(inBox).reduce((sum, entry, i) => sum + (entry - point[i]) * far.gradient[i], 0);
    // Convexity: the tangent at any point lies below f*.
    expect(far.value - outwards).toBeLessThan(value + 1e-9 * (size + Math.abs(far.value)));
    if (guarantee === 'unique') expect(far.value).toBeGreaterThanOrEqual(value - 1e-13 * size);
  }
  return true;
}

test.each([
  ['as they are', plain, 10_000],
  ['in other units', rescaled, 20_000],
  ['with a redundant parameter', redundant, 30_000],
])('solutions of random functions are what they are said to be, %s', (_, variant, first) => {
  const counts = { unique: 0, global: 0, local: 0, stationary: 0 };
  for (const seed of seeds(first)) {
    const objective = randomObjective(seed);
    const { base, toPlain } = variant(objective, seed);
    const problem = attempt(base);
    if (problem.code) continue;
    const { guarantee } = problem.solution;
    const check = () => (counts[guarantee] += Number(expectTrueSolution(objective.text, problem, toPlain)));
    expect.soft(check, `seed ${seed}`).not.toThrow();
    if (variant === redundant) expect.soft(['stationary', 'global'], `seed ${seed}`).toContain(guarantee);
  }
  // Refusing everything would be true as well, so these count only what was checked.
  const { unique, global, local, stationary } = counts;
  expect(unique + global + local + stationary).toBeGreaterThan(0.8 * SEEDS);
  if (variant !== redundant) expect(unique + local).toBeGreaterThan(0.6 * SEEDS);
});

test('a given solution gets the same verdict in any units', () => {
  let tried = 0;
  for (const seed of seeds(40_000)) {
    const objective = randomObjective(seed);
    const { solution } = attempt(plain(objective).base);
    if (solution?.guarantee !== 'local' && solution?.guarantee !== 'unique') continue;
    const { base, toX } = rescaled(objective, seed);
    const verdictOn = (point) => attempt({ ...base, solution: toX(point) });
    const [right, wrong] = [1 + 1e-10, 1 + 1e-4].map((factor) => solution.x.map((entry) => factor * entry));
    const isDefinite = leastPivot(evaluate(objective.text, solution.x).hessian) > 1e-6;
    if (!isDefinite || maxNorm(solution.x) < 1e-3) continue;
    expect.soft(verdictOn(right).solution?.guarantee, `seed ${seed}`).toMatch(/local|unique/);
    expect.soft(verdictOn(wrong).code, `seed ${seed}`).toBe('not-stationary');
    tried++;
  }
  expect(tried).toBeGreaterThan(0.5 * SEEDS);
});

/** The signs of the expressions at whose zeros a random function has its poles. */
function sidesOfPoles(text, point) {
  const sides = [];
  for (const { index, 0: opening } of text.matchAll(/\^2 \+ [\d.]+\/|\^2 - [\d.]+\*log\(/g)) {
    const from = index + opening.length;
    let to = from + 1;
    for (let depth = 1; depth > 0; to++) depth += (text[to] === '(') - (text[to] === ')');
    sides.push(Math.sign(evaluate(text.slice(from, to), point).value));
  }
  return sides.join();
}

test('random functions keep the minimisers that stored specs stand for, unless a pole lies on the way', () => {
  let kept = 0;
  const stored = fixture('random-minimisers-v1');
  for (const [seed, x] of stored) {
    const objective = randomObjective(seed);
    const { solution } = attempt(plain(objective).base);
    const sidesAt = (point) => sidesOfPoles(objective.text, point);
    expect.soft(sidesAt(solution.x), `seed ${seed}`).toBe(sidesAt(objective.start));
    if (sidesAt(x) !== sidesAt(objective.start)) continue;
    expect.soft(() => expectClose(solution.x, x, 1e-11, 1), `seed ${seed}`).not.toThrow();
    kept++;
  }
  expect(kept).toBeGreaterThan(0.95 * stored.length);
});
