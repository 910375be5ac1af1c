// However many solvers run on a problem, its solution is sought once.
import { fork } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SharedSolutions } from '../../../src/cli/harness/shared-solutions.js';
import { generateWith, settledSpec } from '../../../src/core/problem/generate.js';
import { ROOT } from '../../support/system.js';

const CHAIN = { formula: 'sum(i=1..n){ exp(x[i]) - x[i]*i/n } + sum(i=2..n){ (x[i] - x[i-1])^2 }' };

test.each([
  ['a formula', { base: CHAIN, n: 30, transform: { shift: 0.3, scale: 2 } }],
  ['a box', { base: CHAIN, n: 30, box: { lower: -2, upper: -0.5 } }],
  [
    'a kink on a bound',
    { base: { formula: 'max(0, x[1]) + 2*x[1]', start: 1 }, n: 1, box: { lower: 0, upper: 1 } },
  ],
  ['a valley', { base: { formula: '(x[1] + x[2] - 3)^2' }, n: 2 }],
  ['a minimiser that the catalogue computes', { base: 'torsion', n: 100 }],
])('with the record of its search, %s gives the same problem without one', (_, spec) => {
  function made(record) {
    let reports = 0;
    const { solution, partition, lower, x0, warnings } = generateWith(
      spec,
      { onProgress: () => reports++ },
      record,
    );
    return { reports, problem: { solution, partition, lower, x0, warnings } };
  }
  const record = {};
  const first = made(record);
  const second = made(structuredClone(record));
  expect(second.problem).toEqual(first.problem);
  // Before the search, after it, and at the end.
  expect([second.reports, first.reports > 3]).toEqual([3, true]);
});

test('runs that start together wait for the one search, and other problems do not wait', async () => {
  const specs = [{ base: CHAIN, n: 3 }, { base: 'wood' }].map(settledSpec);
  const tasks = specs.flatMap((spec) => ['a', 'b', 'c'].map((name) => ({ name, spec })));
  const solutions = new SharedSolutions(tasks);
  const events = [];
  async function run({ name }, { found, onFound }) {
    events.push(`${name} ${onFound ? 'searches' : (found ?? 'alone')}`);
    await new Promise((resolve) => setTimeout(resolve));
    onFound?.('is told');
  }
  await Promise.all(tasks.map((task) => solutions.during(task, (sharing) => run(task, sharing))));
  expect(events).toEqual(['a searches', 'a alone', 'b alone', 'c alone', 'b is told', 'c is told']);
});

test('if the first run dies, the others go on', async () => {
  const spec = settledSpec({ base: CHAIN, n: 3 });
  const solutions = new SharedSolutions([{ spec }, { spec }]);
  const runs = [() => Promise.resolve('died'), ({ found }) => Promise.resolve(found ?? 'alone')];
  expect(await Promise.all(runs.map((run) => solutions.during({ spec }, run)))).toEqual(['died', 'alone']);
});

/** The messages of a run's process, by their kinds. */
function messagesOfRun(assignment) {
  const child = fork(join(ROOT, 'dist/worker.js'), [], { serialization: 'advanced', execArgv: [] });
  const messages = {};
  return new Promise((resolve) => {
    child.on('exit', () => resolve(messages));
    child.on('message', (message) => {
      messages[message.boxgen] = message;
      if (message.boxgen !== 'loading' && message.boxgen !== 'solving') child.kill();
    });
    child.send({ ...assignment, withheld: {} });
  });
}

test('a process sends what it has found, and another builds its problem on that', async () => {
  const spec = settledSpec({
    base: { formula: '(x[1]^2 - 1)^2', start: 2 },
    n: 1,
    box: { lower: -3, upper: 3 },
  });
  const task = { name: 'newton-cg', source: { kind: 'reference', id: 'newton-cg' }, spec, tolerances: {} };
  const first = await messagesOfRun({ task, wantsFound: true });
  const { found } = first.loading;
  // Only a process that does not search would take the other well for the solution.
  const second = await messagesOfRun({ task, found: { ...found, x: Float64Array.of(-1) } });
  const distances = [first, second].map(({ finished }) => Math.round(finished.run.verdict.distance));
  expect([found.x[0], distances]).toEqual([1, [0, 2]]);
});
