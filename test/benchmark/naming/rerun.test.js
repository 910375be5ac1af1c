// What a run keeps for its solver's author, and which stored runs count.
import { expect, test } from 'vitest';
import { expectSolves, runSolver, runSuite, spg } from '../../../src/benchmark/index.js';
import { settledSpec } from '../../../src/core/problem/generate.js';
import { currentRuns } from '../../../src/benchmark/run/variants.js';
import { rerunCommand } from '../../../src/benchmark/naming/rerun.js';

const spec = { base: 'tridia', n: 6 };
const stays = (problem) => problem.x0;

test('own options reach the solver, the record and the default name, and the solver cannot change them', async () => {
  const seen = [];
  function mine(problem, { steps, maxEvaluations }) {
    seen.push([steps.pop(), maxEvaluations]);
    return problem.x0;
  }
  const runs = await runSuite(mine, [spec, { ...spec, seed: 2 }], { options: { steps: [1, 2] } });
  expect(seen).toEqual([
    [2, 100_000],
    [2, 100_000],
  ]);
  expect(runs[1]).toMatchObject({ solver: 'mine(steps=[1,2])', options: { steps: [1, 2] } });
});

test.each([
  [{ tolerance: 1 }, /cannot set tolerance/],
  [{ radius: Infinity }, /cannot hold "radius"/],
  [{ hooks: [stays] }, /cannot hold "hooks"/],
  ['memory=5', /must be an object/],
])('the options %o are refused', (options, message) =>
  expect(runSolver(stays, spec, { options })).rejects.toThrow(message),
);

test('a throw keeps its stack, however long its message, and a limit has none', async () => {
  const throws = () => {
    throw new Error('x'.repeat(10_000));
  };
  const greedy = (problem) => {
    for (;;) problem.value(problem.x0);
  };
  expect((await runSolver(throws, spec)).stack).toMatch(/rerun\.test\.js:\d+/);
  expect(await runSolver(greedy, spec, { budget: { evaluations: 3 } })).not.toHaveProperty('stack');
});

test('expectSolves names the failed situations, and has the thrown error as its cause', async () => {
  const fault = new RangeError('too wide');
  const solver = (problem, options) => {
    if (problem.n > 6) throw fault;
    return spg(problem, options);
  };
  const suite = [
    { ...spec, label: 'easy' },
    { ...spec, label: 'mixed sizes', seed: 2 },
    { ...spec, label: 'mixed sizes', n: 8 },
  ];
  const error = await expectSolves(solver, suite).catch((rejection) => rejection);
  expect(error.cause).toBe(fault);
  expect(error.message).toMatch(
    /\n- mixed sizes, generate\(.*\): error: too wide\n.*failed:\n {2}mixed sizes \(1 of 2\)$/,
  );
});

test('there is no command for a run from code, a very long spec, or text that would steer a terminal', async () => {
  const run = await runSolver(stays, spec);
  expect(rerunCommand({ ...run, solverArgument: 'spg' })).toMatch(/^boxgen bench --solver spg --spec '/);
  expect(rerunCommand(run)).toBeUndefined();
  expect(rerunCommand({ ...run, solverArgument: '\x1b[2J=spg' })).toBeUndefined();
  expect(rerunCommand({ ...run, solverArgument: 'spg', spec: { label: 'x'.repeat(5000) } })).toBeUndefined();
});

const stored = (seed, solverVersion, options) => ({ solver: 'mine', spec: { seed }, solverVersion, options });

test.each([
  ['one version', [stored(1, 'a'), stored(2, 'a')], [0, 1], /^$/],
  ['no versions', [stored(1), stored(2)], [0, 1], /^$/],
  [
    'two versions',
    [stored(1, 'a'), stored(2, 'a'), stored(1, 'b')],
    [2],
    /2 of its 3 runs from another version/,
  ],
  ['two settings', [stored(1, 'a', { m: 1 }), stored(2, 'a', { m: 2 })], [1], /other options/],
  ['some with no version', [stored(1), stored(2, 'a')], [1], /left out/],
])('the current runs of %s', (_, given, kept, note) => {
  const { runs, notes } = currentRuns(given);
  expect(runs.map((run) => given.indexOf(run))).toEqual(kept);
  expect(notes.join('\n')).toMatch(note);
});

test.each([
  { base: 'tridia', n: 6, seed: 0 },
  { base: 'tridia', n: 6, seed: 7 },
  { base: 'tridia', n: 6, seed: 8, multipliers: { degenerate: 0.5 } },
  { base: { formula: 'sum(i=1..n){ x[i]*log(x[i]) }', start: 1 }, n: 3, seed: 4 },
  { base: { formula: 'sum(i=1..n){ (x[i] - i)^2 }' }, n: 3, box: { upper: 2 } },
])('a rerun command has a short spec of the same problem: %j', async (given) => {
  const run = await runSolver(spg, given);
  const [, text] = /--spec '(.*)'/.exec(rerunCommand({ ...run, solverArgument: 'spg' }));
  expect(text.length).toBeLessThan(JSON.stringify(given).length + 60);
  expect(settledSpec(JSON.parse(text))).toEqual(run.spec);
});
