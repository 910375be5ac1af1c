// What --help says of solvers and suites is written out, so these hold it to the code.
import { expect, test } from 'vitest';
import { SUITE_NAMES } from '../../../src/benchmark/suites/built-in/editions.js';
import { expandSuite, runSolver } from '../../../src/benchmark/index.js';
import { NAMED_SOLVERS } from '../../../src/cli/harness/solver-choice.js';
import { commandIn, scratch } from '../../support/system.js';

const { folder, read, write } = scratch();
const boxgen = commandIn(folder);
const { stdout: help } = await boxgen('bench --help');

test("the module in bench's help runs as it stands", async () => {
  write('shown.mjs', help.match(/^ {2}export default[^]*?^ {2}}/m)[0]);
  await boxgen('bench --solver ./shown.mjs --spec {"base":"tridia","n":4}');
  expect(JSON.parse(read('runs.jsonl')).explanation).toContain('still the start');
});

test('it names every member of the problem that a solver gets, and no other', async () => {
  let members;
  await runSolver((problem) => ((members = Object.keys(problem)), problem.x0), { base: 'wood' });
  const [, list] = help.match(/The problem has ([^.]*)\./);
  const named = list.replace(/\(.*?\)/g, '').split(/,\s| and /);
  expect(named.toSorted()).toEqual(members.toSorted());
});

test('it names every built-in solver', () => {
  const [solvers] = help.match(/^Solvers:[^]*?\n\n/m);
  for (const word of NAMED_SOLVERS.flatMap((name) => name.split(':'))) expect(solvers).toContain(word);
});

test('it gives the size of every suite that has no newer form', () => {
  const current = SUITE_NAMES;
  for (const name of current)
    expect(help).toMatch(new RegExp(`^ {2}${name} +${expandSuite(name).specs.length} `, 'm'));
});
