import { expect, test } from 'vitest';
import { expandSuite } from '../../../src/benchmark/index.js';
import { loadSuite } from '../../../src/cli/options/suite.js';
import { errorOf } from '../../support/numbers.js';
import { scratch } from '../../support/system.js';

const { write } = scratch();

const specsOf = (suite) => expandSuite({ bases: ['tridia'], ...suite }).specs;

test('vary crosses its fields with each other and with the lists, and keeps their neighbours', () => {
  const spec = { transform: { shift: 2 } };
  const vary = { 'transform.warp': [0, 0.8], 'multipliers.degenerateValues': [0, 1e-8, 1e-4] };
  const specs = specsOf({ degenerate: [0.5, 1], vary, spec });
  expect(
    specs.map(({ multipliers: m, transform: t }) => [m.degenerate, t.warp, m.degenerateValues, t.shift]),
  ).toEqual(
    [0.5, 1].flatMap((share) =>
      [0, 0.8].flatMap((warp) => [0, 1e-8, 1e-4].map((value) => [share, warp, value, 2])),
    ),
  );
  expect(spec).toEqual({ transform: { shift: 2 } });
});

test.each([
  [{ bases: ['quadratic'], vary: { 'base.condition': [10, 100] } }, ({ base }) => base.condition, [10, 100]],
  [
    { spec: { h: 'seven-thirds' }, vary: { 'h.alpha': [2] } },
    ({ h }) => h,
    [{ kind: 'seven-thirds', alpha: 2 }],
  ],
  [{ vary: { 'evaluation.noise.value': [0.1] } }, ({ evaluation }) => evaluation.noise.value, [0.1]],
  [
    { vary: { 'bounds.gap': [1, { uniform: [1, 2] }] } },
    ({ bounds }) => bounds.gap,
    [1, { uniform: [1, 2] }],
  ],
  [{ vary: { 'start.onBounds': [0.1] } }, ({ start }) => start, [{ onBounds: 0.1 }]],
  [{ starts: ['far', { onBounds: 0.1 }] }, ({ start }) => start, ['far', { onBounds: 0.1 }]],
  [{ bases: undefined, vary: { base: ['tridia', 'torsion'], n: [10] } }, ({ n }) => n, [10, 9]],
])('%j reaches its field', (suite, read, expected) => {
  expect(specsOf(suite).map(read)).toEqual(expected);
});

test('in a file, paths and words may have any case, and names, formulas and files keep theirs', () => {
  write('Weights.csv', '2\n3\n');
  const suite = {
    bases: [{ formula: '0', data: { W: 1 }, solution: 0 }],
    sizes: [2],
    starts: [{ ONBOUNDS: 0.5 }],
    Vary: {
      'Multipliers.degeneratevalues': [1e-8],
      'h.kind': ['Linear'],
      'base.formula': ['sum(i=1..n){ W[i]*x[i]^2 }'],
      'base.data.W': ['Weights.csv'],
    },
  };
  expect(loadSuite(write('suite.json', JSON.stringify(suite))).specs).toMatchObject([
    {
      base: { formula: 'sum(i=1..n){ W[i]*x[i]^2 }', data: { W: [2, 3] } },
      multipliers: { degenerateValues: 1e-8 },
      h: { kind: 'linear' },
      start: { onBounds: 0.5 },
    },
  ]);
});

const many = Array.from({ length: 400 }, (_, k) => k + 1);

test.each([
  [{ vary: { warp: [0.5] } }, /no field "warp".*whole path/],
  [{ vary: { 'transform.wrap': [0.5] } }, /"transform.wrap". Did you mean "warp"/],
  [{ vary: { 'transform.warp': [1] } }, /transform.warp must be a number from 0/],
  [{ vary: { 'transform.warp': 0.5 } }, /suite.vary.transform.warp must be an array/],
  [{ vary: { 'transform.warp': [] } }, /at least one entry/],
  [{ vary: ['transform.warp'] }, /suite.vary must be an object/],
  [{ vary: { 'transform.__proto__.warp': [0.5] } }, /Unknown key "transform.__proto__"/],
  [{ vary: { n: [0] } }, /suite.vary.n\[0\] must be a whole number/],
  [{ vary: { seed: [1] }, seeds: [2] }, /overlaps with suite.seeds/],
  [{ vary: { multipliers: [{}] }, degenerate: [1] }, /overlaps with suite.degenerate/],
  [{ vary: { transform: [{}], 'transform.warp': [0] } }, /overlaps with "transform.warp"/],
  [{ vary: { base: ['wood'] } }, /suite.bases sets too/],
  [{ bases: undefined, specs: [{ base: 'wood' }], vary: { seed: [1] } }, /needs bases/],
  [{ vary: { seed: many, 'bounds.gap': many } }, /160,000 problems/],
])('bad input %# is refused', (suite, message) => {
  expect(errorOf(() => specsOf(suite)).message).toMatch(message);
});
