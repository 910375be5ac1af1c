// Sums of squares, through the command.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expandSuite } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';
import { readRuns } from '../../../src/io/index.js';
import { samplesOf } from '../../support/samples.js';
import { commandIn, ROOT, scratch } from '../../support/system.js';

const { folder, path, write } = scratch();
const boxgen = commandIn(folder);

test('the options of a linear fit name their base', async () => {
  const options = '--n 6 --rows 9 --rank 5 --condition 50 --residual 3 --structure dense --active 0';
  const { spec, value } = JSON.parse((await boxgen(`generate ${options} --h square --json`)).stdout);
  expect(spec.base).toEqual({
    name: 'linear',
    rows: 9,
    rank: 5,
    condition: 50,
    residual: 3,
    structure: 'dense',
  });
  expect(value).toBeCloseTo(9, 12);
});

test('list tells the sums of squares from the others', async () => {
  const namesOf = async (flag) =>
    JSON.parse((await boxgen(`list --name genrose,torsion --json ${flag}`)).stdout).map(({ name }) => name);
  expect(await namesOf('--least-squares')).toEqual(['genrose']);
  expect(await namesOf('--no-least-squares')).toEqual(['torsion']);
});

test("the manual's wrapper of ml-levenberg-marquardt solves a fit, unless a bound is active", async () => {
  write('lm.mjs', samplesOf('docs/least-squares.md').find(({ title }) => title === 'lm.mjs').code);
  symlinkSync(join(ROOT, 'node_modules'), path('node_modules'), 'junction');
  const base = { formula: 'sum(t=0..2){ (x[1]*t + x[2] - (1 - t))^2 }' };
  const specs = [-5, 0].map((lower) => ({ base, box: { lower: [lower, -5], upper: 5 }, start: [1, 1] }));
  write('lines.json', JSON.stringify(specs));
  await boxgen('bench --suite lines.json --solver ./lm.mjs --reuse --out lm.jsonl');
  const outcomes = readRuns(path('lm.jsonl')).map(({ spec, outcome }) => [spec.box.lower[0], outcome]);
  expect(Object.fromEntries(outcomes)).toEqual({ '-5': 'solved', 0: 'not-stationary' });
});

test('least-squares-linear holds just the linear problems of least-squares', () => {
  const linear = expandSuite('least-squares').specs.filter((spec) => generate(spec).leastSquares.isLinear);
  expect(expandSuite('least-squares-linear').specs).toEqual(linear);
});
