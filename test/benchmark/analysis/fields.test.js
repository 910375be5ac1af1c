// The fields that a suite's `vary` crosses are factors like the others.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expandSuite, runSuite, spg } from '../../../src/benchmark/index.js';
import { analyse } from '../../../src/benchmark/analysis/analysis.js';
import { runsTable } from '../../../src/cli/render/tables/tables.js';
import { variedFields } from '../../../src/benchmark/analysis/factors/varied-fields.js';
import { madeUpRun, specsOf, upTo } from '../../support/made-up-runs.js';
import { commandIn, scratch } from '../../support/system.js';

const { path, folder } = scratch();
const boxgen = commandIn(folder);

const levelsIn = (specs, name) =>
  analyse(specs.map((spec) => madeUpRun(spec)))
    .factors.find(({ factor }) => factor === name)
    .rows.map(({ level }) => level);

test.each([
  ['multipliers.degenerateValues', [1e-4, 0, 1e-8], [0, 1e-8, 1e-4]],
  ['bounds.gap', ['auto', { uniform: [1, 2] }, 10, 2], [2, 10, 'auto', '{"uniform":[1,2]}']],
  ['evaluation.noise.value', [0, 0.1], [0, 0.1]],
  ['transform.factor', [3, 2], [2, 3]],
  ['base.condition', [10, 1000], [10, 1000]],
  ['partition.lower', [0.1, 0.2], [0.1, 0.2]],
])('%s has its values as levels', (field, values, levels) => {
  const specs = specsOf({
    bases: [{ name: 'quadratic', condition: 10 }],
    seeds: [1, 2],
    vary: { [field]: values },
  });
  expect(variedFields(specs)).toEqual([field]);
  expect(levelsIn(specs, field)).toEqual(levels);
});

test('a group that is crossed as a whole is one factor', () => {
  const specs = specsOf({ active: [0.2, 0.8], vary: { bounds: [{ lower: 0, upper: 0 }, {}] } });
  expect(variedFields(specs)).toEqual(['bounds']);
  const noisy = specsOf({ vary: { evaluation: [{}, { noise: { value: 1, gradient: 2 } }] } });
  expect(levelsIn(noisy, 'evaluation.noise')).toEqual([
    '(gradient 0, relative false, value 0)',
    '(gradient 2, relative false, value 1)',
  ]);
});

const findingsOn = (specs, behave) =>
  analyse(
    specs.map((spec) => madeUpRun(spec, behave(spec))),
    { success: 'solved' },
  ).findings.map(({ text }) => text);
const slowedByWarp = ({ transform }) => ({ evaluations: transform?.warp > 0 ? 300 : 100 });

test('no warp is a warp of 0', () => {
  const specs = [
    ...specsOf({ seeds: upTo(9) }),
    ...specsOf({ seeds: upTo(9), spec: { transform: { warp: 0.5 } } }),
  ];
  expect(variedFields(specs)).toEqual(['transform.warp']);
  expect(findingsOn(specs, slowedByWarp)).toEqual([expect.stringContaining('all 9 pairs')]);
});

test('copies of a problem are no further evidence', async () => {
  const suite = { bases: ['tridia'], sizes: [20], starts: ['random'], seeds: [1, 2, 3] };
  const vary = { 'transform.warp': [0, 0.99], 'multipliers.degenerateValues': [0, 1e-8, 1e-6, 1e-4] };
  const runs = await runSuite(spg, { ...suite, vary });
  expect(analyse(runs, { success: 'solved' }).findings).toEqual([]);
});

test('a threshold is found where most levels fail', () => {
  const bases = [{ name: 'quadratic', condition: 10 }];
  const specs = specsOf({ bases, seeds: upTo(12), vary: { 'base.condition': [10, 1e5, 1e6] } });
  const found = findingsOn(specs, ({ base }) => ({
    outcome: base.condition > 10 ? 'not-stationary' : 'solved',
  }));
  expect(found).toContain(
    'mine fails on all 24 problems with base.condition 100000 or 1000000, and on none of the 12 others.',
  );
});

test('starts on bounds are told apart', () => {
  expect(levelsIn(specsOf({ vary: { 'start.onBounds': [0.1, 0.9] } }), 'start')).toEqual([
    'onBounds 0.1',
    'onBounds 0.9',
  ]);
  const counted = specsOf({ vary: { 'start.onBounds': [0.1, { count: 2 }] } });
  expect(levelsIn(counted, 'start')).toEqual(['onBounds 0.1', 'onBounds count 2']);
});

test.each([
  ['standard@2', []],
  ['edge', []],
  ['quick', ['transform.warp']],
])('fields that merely differ are no factors: %s', (name, fields) => {
  expect(variedFields(expandSuite(name).specs)).toEqual(fields);
});

test('findings and the CSV name the field that has an effect', () => {
  const specs = specsOf({ seeds: upTo(8), vary: { 'transform.warp': [0, 0.8], 'bounds.gap': [1, 2] } });
  const runs = specs.map((spec) => madeUpRun(spec, { evaluations: spec.transform.warp > 0 ? 300 : 100 }));
  const analysis = analyse(runs, { success: 'solved' });
  expect(analysis.findings.map(({ text }) => text)).toEqual([
    'mine takes a median of 3 times as many evaluations on problems with transform.warp 0.8 ' +
      'as on problems with transform.warp 0 (more in all 16 pairs that it solved).',
  ]);
  const { head, rows } = runsTable(analysis);
  expect(head.slice(-2)).toEqual(['bounds.gap', 'transform.warp']);
  expect(Array.from(rows, (row) => row.slice(-2))).toEqual(
    analysis.runs.map(({ spec }) => [spec.bounds.gap, spec.transform.warp]),
  );
});

test('--by takes any field that differs, and bench without a suite points to quick', async () => {
  const runs = [1e-8, 1e-4].map((value, seed) =>
    madeUpRun(specsOf({ seeds: [seed], spec: { multipliers: { degenerateValues: value } } })[0]),
  );
  writeFileSync(path('runs.jsonl'), runs.map((run) => `${JSON.stringify(run)}\n`).join(''));
  expect((await boxgen('report runs.jsonl --by multipliers.degenerateValues')).stdout).toMatch(
    /1e-8 +mine.*\n +0.0001 +mine/,
  );
  expect((await boxgen('report runs.jsonl --by transform.warp')).stderr).toMatch(
    /must be a factor that varies/,
  );
});

test('bench runs quick unless it is given a suite', async () => {
  const bench = 'bench --solver spg --shard 1/24 --out bench.jsonl';
  await boxgen(bench);
  expect((await boxgen(`${bench} --suite quick`)).stdout).toContain('this run, from before');
});
