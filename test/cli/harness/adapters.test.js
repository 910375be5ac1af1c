// A failure of SciPy or NLopt must be the solver's own, and neither the adapter's nor the judge's.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { expandSuite } from '../../../src/benchmark/index.js';
import { isFalseClaim } from '../../../src/benchmark/run/types.js';
import { NLOPT_ALGORITHMS } from '../../../src/cli/harness/adapters/nlopt.js';
import { readRuns } from '../../../src/io/index.js';
import { CLI, findPython, output, scratch } from '../../support/system.js';

const { folder, path, write } = scratch();
const python = findPython();

const FREE = { lower: 0, upper: 0 };
const SMALL = { base: 'tridia', n: 4 };
const FAR = { base: 'tridia', n: 20, start: 'far' };

let benches = 0;

/** The runs of one solver, in the order of the specs. */
async function bench(solver, specs, ...flags) {
  const out = path(`${benches++}.jsonl`);
  const line = ['bench', '--suite', write('suite.json', specs), '--solver', solver, '--jobs', '1'];
  const env = { ...process.env, BOXGEN_PYTHON: python };
  await output(process.execPath, [CLI, ...line, '--out', out, ...flags], { cwd: folder, env });
  return readRuns(out);
}

const outcomesOf = (runs) => runs.map(({ outcome }) => outcome);
const edgeSpecs = (label) => expandSuite('edge').specs.filter((spec) => spec.label === label);
const costOf = ({ measures }) => measures.evaluations.total;

async function expectHonestStop(solver) {
  const [run] = await bench(solver, [FAR], '--max-evaluations', '10');
  expect(run).toMatchObject({
    outcome: 'evaluation-limit',
    verdict: { status: 'not-stationary' },
  });
  // A method either stops by itself and says that it has failed, or is cut off.
  expect(run.claimedSuccess).toBe(run.cutOff ? null : false);
  expect(isFalseClaim(run)).toBe(false);
  return run;
}

describe.each(Object.keys(NLOPT_ALGORITHMS))('nlopt:%s', (algorithm) => {
  test('has its point judged at the budget, and claims nothing', async () =>
    expect((await expectHonestStop(`nlopt:${algorithm}`)).cutOff).toBe(true));

  test('solves, and its run names the software', async () => {
    const [run] = await bench(`nlopt:${algorithm}`, [SMALL]);
    expect(run.outcome).toBe('solved');
    expect(run.solverSoftware).toMatch(/^nlopt-js [\d.]+, Node [\d.]+$/);
  });
});

test.each([
  ['lbfgs', 'variables of very different scales'],
  ['slsqp', 'f times 1e-10'],
])('nlopt:%s is not stopped for a tiny step, on %s', async (algorithm, label) => {
  expect(outcomesOf(await bench(`nlopt:${algorithm}`, edgeSpecs(label)))).toEqual(['solved', 'solved']);
});

describe.skipIf(!python)('SciPy', () => {
  const askPython = (code) => spawnSync(python, ['-c', code], { encoding: 'utf8' }).stdout.trim();
  const version = python ? askPython('import scipy; print(scipy.__version__)') : '0.0';
  const [major, minor] = version.split('.').map(Number);
  const isAtLeast = (wantedMinor) => major > 1 || minor >= wantedMinor;

  test('a run names the software, and that it went through a pipe', async () => {
    const [run] = await bench('scipy:TNC', [SMALL]);
    expect(run).toMatchObject({ outcome: 'solved', piped: true });
    expect(run.solverSoftware).toContain(`SciPy ${version}, NumPy `);
  });

  test('L-BFGS-B is not failed for the rounding of f, nor for a scale inside a formula', async () => {
    const free = (formula, bounds) => ({ base: { formula }, n: 10, partition: FREE, bounds });
    const specs = [
      { base: { formula: '1e8 + sum(i=1..n){ i*(x[i]-1)^2 }' }, n: 10 },
      { base: 'bdqrtic', n: 1000 },
      { base: 'sinquad', n: 1000 },
      free('1e8*sum(i=1..n){ exp(x[i]) - i*x[i] }'),
      free('sum(i=1..n){ exp(x[i]/1e6) - i*x[i]/1e6 }', { gap: 1e6 }),
    ];
    expect(outcomesOf(await bench('scipy:L-BFGS-B', specs))).toEqual(specs.map(() => 'solved'));
  });

  test.each(['L-BFGS-B', 'TNC', 'trust-constr', 'SLSQP', 'Nelder-Mead', 'Powell'])(
    '%s has its point judged at the budget, and claims nothing',
    (method) => expectHonestStop(`scipy:${method}`),
  );

  test('L-BFGS-B is solved if it is cut off with the solution in hand', async () => {
    const [unhurried] = await bench('scipy:L-BFGS-B', [FAR]);
    const budget = costOf(unhurried) - 1;
    const [run] = await bench('scipy:L-BFGS-B', [FAR], '--max-evaluations', `${budget}`);
    expect([run.outcome, run.cutOff, costOf(run)]).toEqual(['solved', true, budget]);
  });

  test.runIf(isAtLeast(11))('COBYLA ends inside the box', async () => {
    expect(outcomesOf(await bench('scipy:COBYLA', [SMALL]))).toEqual(['solved']);
  });

  test('trust-constr solves where f is NaN outside the box', async () => {
    const specs = edgeSpecs('NaN outside the box');
    const runs = await bench('scipy:trust-constr', specs, '--max-evaluations', '3000');
    const solved = runs.filter(({ outcome }) => outcome === 'solved');
    // SciPy 1.10 evaluates outside on one of the four, in spite of keep_feasible.
    expect(solved.length).toBeGreaterThanOrEqual(isAtLeast(18) ? 4 : 3);
  });

  test('trust-constr stops at the gradient that it was asked for', async () => {
    const [run] = await bench('scipy:trust-constr', [SMALL]);
    expect(run).toMatchObject({ outcome: 'solved', claimedSuccess: true });
    // Left to its test on the step, it goes on to 1e-13.
    const share = run.verdict.projectedGradientNorm / run.askedTolerance;
    expect(share).toBeLessThanOrEqual(1);
    expect(share).toBeGreaterThan(0.01);
  });

  test('Nelder-Mead takes the same steps at any scale of f', async () => {
    const runs = await bench('scipy:Nelder-Mead', [SMALL, { ...SMALL, transform: { factor: 1e-10 } }]);
    expect(outcomesOf(runs)).toEqual(['solved', 'solved']);
    expect(costOf(runs[1])).toBe(costOf(runs[0]));
  });
});
