import { expect, test } from 'vitest';
import { expandSuite } from '../../../../src/benchmark/index.js';
import { generate } from '../../../../src/core/index.js';
import { typedList, typedSide } from '../../../../src/io/text/typed-list.js';
import { errorOf } from '../../../support/numbers.js';

test.each([
  [0.1 + 0.2, [0.1 + 0.2, 0.1 + 0.2, 0.1 + 0.2]],
  [undefined, [-Infinity, -Infinity, -Infinity]],
  [-Infinity, [-Infinity, -Infinity, -Infinity]],
  [
    [null, '-Infinity', 5e-324],
    [-Infinity, -Infinity, 5e-324],
  ],
  [Float64Array.of(-Infinity, 1 / 3, 2), [-Infinity, 1 / 3, 2]],
  ['if i == 2 then -inf else i/n', [1 / 3, -Infinity, 1]],
])('the lower bounds %j are kept to the bit, also through JSON', (lower, expected) => {
  const problem = generate({ base: 'tridia', n: 3, box: { lower } });
  expect([...problem.lower]).toEqual(expected);
  expect([...problem.upper]).toEqual([Infinity, Infinity, Infinity]);
  const again = generate(JSON.parse(JSON.stringify(problem.spec)));
  expect(again.spec).toEqual(problem.spec);
  expect([again.lower, again.solution.x]).toEqual([problem.lower, problem.solution.x]);
});

test("bounds may read a formula's data, which then counts as read", () => {
  const base = { formula: 'half = 0.5; f = sum(i=1..n){ x[i]^2 }', data: { least: [2, -4] } };
  const problem = generate({ base, n: 2, box: { lower: 'half*least[i]' } });
  expect([...problem.solution.x, ...problem.warnings]).toEqual([1, 0]);
});

test('equal bounds fix a variable', () => {
  const { partition } = generate({ base: 'tridia', box: { lower: [0, 3, 0], upper: 3 } });
  expect([...partition.fixed]).toEqual([1]);
});

test('a list in the box or the start gives n', () => {
  expect(generate({ base: 'genrose', box: { upper: [1, 2, 3] } }).n).toBe(3);
  expect(generate({ base: { formula: 'x[1] + x[2]' }, box: { lower: 0 }, start: [1, 1] }).n).toBe(2);
  expect(generate({ base: 'genrose', start: { unprojected: [1, 2, 3, 4] } }).n).toBe(4);
  const { specs } = expandSuite({ bases: ['genrose', 'tridia'], spec: { box: { upper: [0, 0, 0] } } });
  expect(specs.map(({ n }) => n)).toEqual([3, 3]);
});

const box = { lower: 0, upper: 1 };

test.each([
  [{ box: { lower: [0, 2], upper: 1 } }, 'box', /variable 1 has the lower bound 2 and the upper bound 1/],
  [{ box: { lower: Infinity } }, 'box', /is empty/],
  [{ box: { lower: [0, NaN] } }, 'box.lower[1]', /must be a number/],
  [{ box: { lower: [0, 0, 0] } }, 'box.lower', /must have n = 2 entries/],
  [{ box: { upper: 'sqrt(1 - i)' } }, 'box.upper', /NaN for i = 2/],
  [{ box: { upper: [1, 1, 1] }, n: undefined }, 'box.upper', /has 3 entries, so n is 3, but .* must be even/],
  [{ box, partition: { lower: 1 } }, 'partition', /together with box/],
  [{ box, h: 'linear' }, 'h', /together with box/],
  [{ box, solution: 0.5 }, 'solution', /give it as start/],
  [{ box, transform: { warp: 0.5 } }, 'transform.warp', /together with box/],
  [{ warp: 0.5 }, 'warp', /Did you mean "transform.warp"/],
  [{ bounds: { lower: [0, 0], upper: [1, 1] }, partition: { lower: 0 } }, 'bounds.lower', /write box/],
  [{ lower: 0 }, 'lower', /write box: \{ lower, upper \}/],
  [{ bounds: { lower: -5, upper: 5 } }, 'bounds.lower', /write box: \{ lower, upper \}/],
  [{ bounds: { upper: [0.5, 2] } }, 'bounds.upper[0]', /write box: \{ lower, upper \}/],
  [
    {
      bounds: [
        [0, 1],
        [0, 1],
      ],
    },
    'bounds',
    /write box: \{ lower, upper \}/,
  ],
])('%j is refused', (fields, field, message) => {
  const error = errorOf(() => generate({ base: 'extended-rosenbrock', n: 2, ...fields }));
  expect(error.field).toBe(field);
  expect(error.message).toMatch(message);
});

test('typed lists are told from expressions', () => {
  expect(typedList('0, -inf,1e-3,None')).toEqual([0, -Infinity, 1e-3, null]);
  expect(typedList('[1. -2.5 inf]')).toEqual([1, -2.5, Infinity]);
  expect(typedList('(0, np.inf)')).toEqual([0, Infinity]);
  expect(typedList('[3]')).toEqual([3]);
  expect(['min(i, 3)', '1 -2', '(3)', '1,,2'].map(typedSide)).toEqual(['min(i, 3)', '1 -2', '(3)', '1,,2']);
  expect(['-Inf', '0.1'].map(typedSide)).toEqual([-Infinity, 0.1]);
});
