// What programs hand in beside their points, and the examples that speak the protocol by themselves.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findPython, firstThatRuns, ROOT, scratch } from '../support/system.js';
import { benchIn, pythonIn } from './support.js';

const { folder, write } = scratch();
const python = findPython();
const spec = { base: 'engval1', n: 30, multipliers: { degenerate: 0.5 }, bounds: { lower: 0.5, upper: 0.5 } };
const example = (name) => join(ROOT, 'clients/examples', name);

describe.skipIf(!python)('Python', () => {
  const env = { BOXGEN_PYTHON: python };

  test('hands in extras, of which a malformed one fails its run alone', async () => {
    write(
      'extras.py',
      `import boxgen, numpy
from scipy.optimize import minimize
for p in boxgen.problems(version="mine 1.2"):
    extras = {
        3: {"multipliers": numpy.zeros(3), "counts": {"steps": numpy.int64(4), "constructor": 0.5}},
        4: {"multipliers": numpy.zeros(5)},
        5: {"counts": {"steps": float("nan")}},
        6: {},
    }
    x = minimize(p.value_and_gradient, p.x0, jac=True, bounds=p.bounds, tol=1e-12).x if p.n == 3 else p.x0
    p.finish(x, **extras[p.n])`,
    );
    const suite = { bases: ['tridia'], sizes: [3, 4, 5, 6], active: [1] };
    const runs = await benchIn(folder, suite, `exec:${python} extras.py`, { flags: ['--reuse'] });
    expect(runs.map(({ solverSoftware }) => solverSoftware)).toEqual(Array(4).fill('mine 1.2'));
    expect(runs).toMatchObject([
      { measures: { multiplierError: 1, counts: { steps: 4, constructor: 0.5 } } },
      { outcome: 'invalid-result', message: '"multipliers" must have length 4, but has length 5.' },
      { outcome: 'invalid-result', message: expect.stringContaining('"steps" is "NaN"') },
      { outcome: 'not-stationary' },
    ]);
  });

  test("the manual's solver fares at its budget as scipy:L-BFGS-B does", async () => {
    const manual = readFileSync(join(ROOT, 'docs/protocol.md'), 'utf8');
    write('mine.py', /^```python title=mine.py\n([^]*?)^```/m.exec(manual)[1]);
    const suite = { specs: [spec], budget: { evaluations: 6 } };
    const [mine] = await benchIn(folder, suite, `exec:${python} mine.py`);
    const [builtIn] = await benchIn(folder, suite, 'scipy:L-BFGS-B', { env });
    const { outcome, verdict, message } = mine;
    expect([mine, builtIn]).toMatchObject(Array(2).fill({ cutOff: true, outcome, verdict, message }));
    expect(mine.verdict.valueGap).toBeLessThan(mine.measures.initialGap);
  });

  test('trust-constr reports its multipliers with the right sign', async () => {
    const [{ measures }] = await benchIn(folder, { specs: [spec] }, 'scipy:trust-constr', { env });
    expect(measures.multiplierError).toBeLessThan(1e-4);
    expect(measures.counts.iterations).toBeGreaterThan(1);
  });

  test('expect_solves counts a value and a gradient at one point once', async () => {
    const counted = await pythonIn(
      python,
      folder,
    )(`
problem = boxgen.Problem(base="tridia", n=5)
def solver(p):
    other = p.x0 + 0.125
    p.value(p.x0), p.value(other), p.gradient(p.x0), p.value_and_gradient(other), p.gradient(other), p.hessian(other)
    return problem.solution.x
show(boxgen.expect_solves(solver, problem)[0]["evaluations"])`);
    expect(counted).toBe(4);
  });
});

// These two are optional, in CI too.
const rscript = firstThatRuns(['Rscript'], ['--version']);
const julia = firstThatRuns(['julia'], ['--version']);

test.skipIf(!rscript)("R's optim solves, and is charged once for its two calls", async () => {
  const [run] = await benchIn(folder, { specs: [spec] }, `exec:Rscript ${example('optim.R')}`);
  const { value, gradient, total } = run.measures.evaluations;
  expect(run).toMatchObject({ outcome: 'solved', solverSoftware: expect.stringMatching(/^R /) });
  expect([value, gradient]).toEqual([total, total]);
});

test.skipIf(!julia)('the example in Julia solves, and reports its multipliers', async () => {
  const [run] = await benchIn(folder, { specs: [spec] }, `exec:julia ${example('projected_gradient.jl')}`);
  expect(run).toMatchObject({ outcome: 'solved', solverSoftware: expect.stringMatching(/^Julia /) });
  expect(run.measures.multiplierError).toBeLessThan(1e-6);
  expect(run.measures.counts.iterations).toBeGreaterThan(1);
});
