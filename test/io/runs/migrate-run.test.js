// Result files of earlier releases open whole.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readRuns } from '../../../src/io/index.js';
import { stringify } from '../../../src/io/formats/json.js';
import { ROOT, scratch } from '../../support/system.js';

const { write } = scratch();
const pathOf = (name) => `${ROOT}test/fixtures/${name}`;
const withInfinities = (_, value) => (value === 'Infinity' ? Infinity : value);
const linesOf = (name, reviver) =>
  readFileSync(pathOf(name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line, reviver));
const readBack = (runs) => readRuns(write('runs.jsonl', runs.map((run) => stringify(run)).join('\n')));

test.each(['runs-v1.jsonl', 'runs-v1-versioned-solvers.jsonl'])(
  '%s keeps all that it holds, and gains what it lacks',
  (name) => {
    const runs = readRuns(pathOf(name));
    expect(runs).toMatchObject(linesOf(name, withInfinities));
    for (const run of runs)
      expect(run).toMatchObject({ rulesVersion: 0, reusedProcess: false, askedTolerance: 0.01 * 1e-5 });
    expect(readBack(runs)).toEqual(runs);
  },
);

test('a run of a program is known to have been piped', () => {
  expect(readRuns(pathOf('runs-v1-versioned-solvers.jsonl')).map(({ piped }) => piped)).toEqual([
    undefined,
    true,
  ]);
});

test('a stationary point below f* gets its reason', () => {
  const [run] = linesOf('runs-v1.jsonl');
  const at = (valueGap) => ({
    ...run,
    verdict: { ...run.verdict, status: 'other-stationary-point', valueGap },
  });
  expect(readBack([at(-1), at(1)]).map(({ verdict }) => verdict.reason)).toEqual(['lower-value', null]);
});

test('a run with numbered rules is left as it is', () => {
  const run = { ...linesOf('runs-v1.jsonl')[0], rulesVersion: 3 };
  expect(readBack([run])).toEqual([run]);
});
