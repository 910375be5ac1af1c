// The loops around the kernels, against their definitions, wherever the arrays lie and however their length ends.
import { generate } from 'boxgen';
import { projectedNewtonCg, runSolver, spg } from 'boxgen/benchmark';
import { describe, expect, test } from 'vitest';
import { maxNorm, noise } from '../../support/numbers.js';

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** Each variable is at its solution, on a bound, beyond one, or anywhere. */
function scatteredPoint({ n, lower, upper, solution }) {
  const shares = noise(n, 2);
  return noise(n).map((draw, i) => {
    const choices = [solution.x[i], lower[i], upper[i], lower[i] - 0.5, solution.x[i] + shares[i]];
    return choices[Math.floor(2.5 * (draw + 1))];
  });
}

function activeSetAt(x, { lower, upper, solution }) {
  const counts = { missed: 0, missedDegenerate: 0, spurious: 0 };
  const sideAt = (point, i) => +(point[i] <= lower[i]) - +(point[i] >= upper[i]);
  x.forEach((_, i) => {
    const [found, expected] = [sideAt(x, i), sideAt(solution.x, i)];
    if (found === expected || lower[i] === upper[i]) return;
    if (found !== 0) counts.spurious++;
    const multiplier = solution.lowerMultipliers[i] + solution.upperMultipliers[i];
    if (expected !== 0) counts[multiplier > 0 ? 'missed' : 'missedDegenerate']++;
  });
  return counts;
}

function copied(problem, x) {
  const vector = problem.createVector();
  vector.set(x);
  return vector;
}

describe.each([2, 3, 101, 201, 2047, 2048, 2049, 4099])('n = %i', (n) => {
  const spec = { base: 'tridia', n, multipliers: { degenerate: 0.3 }, bounds: { fixed: 0.2 } };

  test.each([{}, { transform: { scale: { uniform: [0.5, 2] } } }])(
    'project and verify, with %j',
    (fields) => {
      const problem = generate({ ...spec, ...fields });
      const { lower, upper, solution } = problem;
      const x = scatteredPoint(problem);
      const gradient = problem.gradient(x);
      const projected = x.map((entry, i) => clamp(entry, lower[i], upper[i]));
      for (const form of [x, [...x], copied(problem, x), copied(generate(spec), x)]) {
        for (const out of [new Float64Array(n), new Array(n), problem.createVector()])
          expect([...problem.project(form, out)]).toEqual([...projected]);
        expect(problem.verify(form)).toMatchObject({
          projectedGradientNorm: maxNorm(
            x.map((entry, i) => clamp(gradient[i], entry - upper[i], entry - lower[i])),
          ),
          distance: maxNorm(x.map((entry, i) => entry - solution.x[i])),
          infeasibility: maxNorm(x.map((entry, i) => entry - projected[i])),
          activeSet: activeSetAt(x, problem),
        });
      }
    },
  );

  test.each([0, n - 1])('a NaN at %i is never lost', (at) => {
    const problem = generate(spec);
    const x = problem.solution.x.slice();
    x[at] = NaN;
    expect(problem.project(x).findIndex(Number.isNaN)).toBe(at);
    expect(problem.verify(x)).toMatchObject({
      status: 'infeasible',
      distance: NaN,
      projectedGradientNorm: NaN,
    });
  });

  test.each([spg, projectedNewtonCg])('%o takes the same steps on ordinary arrays', async (solver) => {
    const options = { maxEvaluations: 30 };
    const problem = generate(spec);
    const wrapped = {
      ...problem,
      createVector: () => new Float64Array(n),
      verify: (...all) => problem.verify(...all),
    };
    expect(solver(wrapped, options)).toEqual(solver(problem, options));
    const [outside, own] = await Promise.all(
      [wrapped, problem].map((target) => runSolver(solver, target, { budget: { evaluations: 30 } })),
    );
    expect(outside.measures.history).toEqual(own.measures.history);
  });
});
