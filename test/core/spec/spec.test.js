import { describe, expect, test } from 'vitest';
import { generate, listBases } from '../../../src/core/index.js';
import { BASE_NAMES } from '../../../src/core/spec/base-names.js';
import { errorOf } from '../../support/numbers.js';

const make = (fields) => generate({ base: 'genrose', n: 10, ...fields });
const sides = ({ n, partition }) =>
  Array.from({ length: n }, (_, i) => {
    if (partition.lower.includes(i)) return 'L';
    return partition.upper.includes(i) ? 'U' : '.';
  }).join('');
const finite = (bounds) => bounds.filter(Number.isFinite).length;

test('the defaults are filled in', () => {
  expect(generate({ base: 'ROSENBROCK' }).spec).toEqual({
    version: 1,
    base: 'rosenbrock',
    n: 2,
    seed: 1,
    partition: { lower: 0.25, upper: 0.25, placement: 'random' },
    bounds: { lower: 1, upper: 1, paired: false, gap: { uniform: [1, 10] } },
    multipliers: { values: { uniform: [1, 10] }, degenerate: 0, degenerateValues: 0 },
    h: { kind: 'cubic', alpha: 1 },
    start: 'projected',
  });
  expect(generate({ base: { name: 'DixmaanA' }, n: 3 }).spec.base).toBe('dixmaana1');
  expect([{ base: 'wood' }].map(generate)[0].n).toBe(4);
});

test('a fraction gives its floor without rounding slips', () => {
  for (let percent = 0; percent <= 100; percent++)
    expect(make({ n: 100, partition: { lower: percent / 100 } }).partition.lower).toHaveLength(percent);
  expect(sides(make({ n: 3, partition: { lower: 1 / 3, upper: 2 / 3, placement: 'leading' } }))).toBe('LUU');
  expect(make({ n: 100, partition: { upper: 0.2899999999 } }).partition.upper).toHaveLength(28);
});

test.each([
  [{ lower: 0.2, upper: 0.3, placement: 'leading' }, 'LLUUU.....'],
  [{ lower: { count: 2 }, upper: 0.3, placement: 'trailing' }, '.....LLUUU'],
  [{ lower: 0.2, upper: 0.3, placement: 'spread' }, '.U.L.U.L.U'],
  [{ lower: [9, 0], upper: Int32Array.of(4) }, 'L...U....L'],
  [{ lower: 0.2, upper: [0], placement: 'leading' }, 'ULL.......'],
  [{ upper: [3] }, '...U......'],
])('partition %j', (partition, expected) => expect(sides(make({ partition }))).toBe(expected));

test('random choices are uniform, and a larger amount keeps what a smaller one chose', () => {
  const counts = Array(10).fill(0);
  for (let seed = 0; seed < 3000; seed++)
    for (const i of make({ seed, partition: { lower: 0.3 } }).partition.lower) counts[i]++;
  // 900 are expected, with a standard deviation of 25.
  for (const count of counts) expect(Math.abs(count - 900)).toBeLessThan(100);
  const [few, many] = [0.2, 0.6].map((lower) => [...make({ n: 200, partition: { lower } }).partition.lower]);
  expect(many).toEqual(expect.arrayContaining(few));
  expect(sides(make({ n: 60, seed: 2 ** 32 + 1 }))).not.toBe(sides(make({ n: 60, seed: 1 })));
});

test('bounds are counted among the eligible variables, or paired', () => {
  const apart = make({ n: 100, bounds: { lower: 0.2, upper: { count: 7 } } });
  expect([finite(apart.lower), finite(apart.upper)]).toEqual([25 + 15, 25 + 7]);
  const paired = make({ n: 100, bounds: { paired: true, lower: 0.2 } });
  expect(finite(paired.lower)).toBe(50 + 10);
  expect(Array.from(paired.upper, Number.isFinite)).toEqual(Array.from(paired.lower, Number.isFinite));
  expect(make({ bounds: { paired: true, upper: 0.5 } }).warnings).toEqual([
    expect.stringContaining('bounds.upper is ignored'),
  ]);
});

test('values come as numbers, ranges and arrays', () => {
  const { lower, upper } = make({
    n: 3,
    partition: { lower: 0 },
    bounds: { gap: [1, Infinity, 3], upperGap: 0.5 },
  });
  expect([[...lower], [...upper]]).toEqual([
    [0, -Infinity, -2],
    [1.5, 1.5, 1.5],
  ]);
  const betas = (values) =>
    make({ n: 4001, partition: { lower: 1 }, multipliers: { values } }).solution.lowerMultipliers.toSorted();
  for (const [values, middle] of [
    [{ uniform: [1, 100] }, 50.5],
    [{ logUniform: [1, 100] }, 10],
  ]) {
    const sorted = betas(values);
    expect(sorted[0] >= 1 && sorted[4000] <= 100 && Math.abs(sorted[2000] / middle - 1) < 0.1).toBe(true);
  }
  const { solution } = make({
    n: 3,
    partition: { lower: [0, 1], upper: [2] },
    multipliers: { values: [4, 5, 6], degenerate: [1], degenerateValues: 1e-9 },
  });
  expect([[...solution.lowerMultipliers], [...solution.upperMultipliers]]).toEqual([
    [4, 1e-9, 0],
    [0, 0, 6],
  ]);
});

test('typed arrays and infinities survive JSON, and later changes to the input reach nothing', () => {
  const gap = Float64Array.of(1, Infinity, 2);
  const problem = make({ n: 3, bounds: { gap, lowerGap: Infinity }, start: Float64Array.of(1, 1, 1) });
  gap[0] = 7;
  const again = generate(JSON.parse(JSON.stringify(problem.spec)));
  expect([again.lower, again.upper, again.spec]).toEqual([
    problem.lower,
    Float64Array.of(2, Infinity, 3),
    problem.spec,
  ]);
});

test('a given start outside the box is projected, with a warning', () => {
  const problem = make({ n: 2, partition: { lower: [0] }, start: [0, 1.5] });
  expect([[...problem.x0], problem.warnings]).toEqual([[1, 1.5], [expect.stringContaining('variable 0')]]);
});

describe('domains', () => {
  test('an explicit box past the limit is built, with a warning', () => {
    for (const bounds of [{ gap: 2 }, { lower: 0 }]) {
      const { warnings, spec } = generate({ base: 'schmvett', n: 20, bounds });
      expect(warnings).toEqual([expect.stringContaining('f is undefined')]);
      expect(generate(spec).warnings).toEqual(warnings);
    }
  });

  test('the default box stays inside it, also when the spec comes back from JSON or is transformed', () => {
    const problem = generate({ base: 'schmvett', n: 20 });
    expect(Math.min(...problem.lower.subarray(1, 19))).toBeGreaterThan(0);
    expect(generate(JSON.parse(JSON.stringify(problem.spec))).lower).toEqual(problem.lower);
    const mirrored = generate({ base: 'schmvett', n: 20, transform: { shift: 5, scale: -2 } });
    expect(Math.max(...mirrored.upper.subarray(1, 19))).toBeLessThan(5);
    expect(mirrored.warnings).toEqual([]);
  });

  test('the guarantee follows the base, its size and the box', () => {
    const guarantee = (spec) => generate(spec).solution.guarantee;
    expect([{}, { gap: 3 }].map((bounds) => guarantee({ base: 'combustion', n: 16, bounds }))).toEqual([
      'unique',
      'local',
    ]);
    expect([7, 8].map((n) => guarantee({ base: 'chebyquad', n }))).toEqual(['global', 'local']);
    expect(['tridia', 'genrose', 'freuroth'].map((base) => guarantee({ base, n: 5 }))).toEqual([
      'unique',
      'global',
      'local',
    ]);
  });
});

test('listBases selects on its metadata', () => {
  const names = (filter) => listBases(filter).map(({ name }) => name);
  expect(names({ source: 'minpack2', minimiser: 'local' })).toEqual(['combustion']);
  expect(names({ quadratic: true, isolated: false })).toEqual(['linear-rank-1', 'linear-rank-1-zero']);
  expect(names({ structure: ['scattered'], convex: true })).toEqual(['sparsqur']);
  expect(names({ n: 11, scalable: false })).toEqual([
    'osborne-2',
    'watson',
    'penalty-2',
    'brown-almost-linear',
    'chebyquad',
  ]);
  expect(errorOf(() => listBases({ convx: true })).message).toContain('"convex"');
});

test.each([
  [{ partiton: {} }, 'unknown-key', /"partiton".*Did you mean "partition"/],
  [{ bounds: { gaps: 1 } }, 'unknown-key', /"bounds.gaps".*Did you mean "gap"/],
  [{ base: 'genrosa' }, 'unknown-base', /Did you mean "genrose"/],
  [{ base: 'constructor' }, 'unknown-base', /is unknown/],
  [{ base: undefined }, 'invalid-spec', /base is missing/],
  [{ base: { data: { m: 1 } } }, 'invalid-spec', /base.formula is missing/],
  [{ base: { data: { m: 1 }, solution: 0 } }, 'invalid-spec', /base.formula is missing/],
  [{ base: { name: 'genrose', condition: 3 } }, 'unknown-key', /base.condition/],
  [{ base: 'extended-powell', n: 10 }, 'invalid-size', /multiple of 4.*8 and 12/],
  [{ base: 'torsion', n: 10 }, 'invalid-size', /square.*9 and 16/],
  [{ base: 'wood' }, 'invalid-size', /nearest valid n is 4/],
  [{ n: 0 }, 'invalid-size', /nearest valid n is 2/],
  [{ n: undefined }, 'invalid-size', /n is missing/],
  [{ n: 2.5 }, 'invalid-spec', /n must be a whole number, but is 2.5/],
  [{ n: '10' }, 'invalid-spec', /but is "10"/],
  [{ n: 1e12 }, 'too-large', /limit of 20,000,000/],
  [{ base: 'watson', n: 13 }, 'too-large', /stops at n = 12: .*singular/],
  [{ seed: -1 }, 'invalid-spec', /seed must be a whole number, 0 or more/],
  [{ version: 2 }, 'unsupported-version', /Upgrade/],
  [{ partition: { lower: [1, 2], upper: [2] } }, 'invalid-spec', /partition.upper has the index 2.*overlap/],
  [{ partition: { lower: [10] } }, 'invalid-spec', /index 10.*0 to 9/],
  [{ partition: { lower: [1, 1] } }, 'invalid-spec', /index 1 twice/],
  [{ partition: { lower: [-1] } }, 'invalid-spec', /partition.lower\[0\]/],
  [{ partition: { lower: 0.55, upper: 0.46 } }, 'invalid-spec', /0.55.*0.46.*at most 1/],
  [{ partition: { lower: { count: 6 }, upper: 0.5 } }, 'invalid-spec', /6 lower and 5 upper/],
  [{ partition: { lower: 5 } }, 'invalid-spec', /write \{ count \}/],
  [
    { multipliers: { values: -1 } },
    'invalid-spec',
    /multipliers.values must be a finite number, 0 or more, but is -1/,
  ],
  [{ multipliers: { values: { uniform: [2, 1] } } }, 'invalid-spec', /low <= high/],
  [{ multipliers: { values: [1, 2] } }, 'invalid-spec', /n = 10 entries, but has 2/],
  [{ multipliers: { degenerate: { count: 5 } } }, 'invalid-spec', /only 4 variables are eligible/],
  [{ partition: { lower: [0] }, multipliers: { degenerate: [1] } }, 'invalid-spec', /index 1, which is free/],
  [{ h: { alpha: NaN } }, 'invalid-spec', /h.alpha .* but is NaN/],
  [{ h: 'quartic' }, 'invalid-spec', /one of "linear", "cubic", "seven-thirds"/],
  [{ h: { kind: ['cubic'] } }, 'invalid-spec', /h.kind must have n = 10/],
  [{ bounds: { gap: 0 } }, 'invalid-spec', /above 0/],
  [{ bounds: { gap: null } }, 'invalid-spec', /"Infinity"/],
  [{ bounds: { gap: { logUniform: [0, 1] } } }, 'invalid-spec', /logUniform\[0\]/],
  [{ bounds: { upperGap: 1e-17 } }, 'invalid-spec', /bounds.upperGap .* rounds onto xbar/],
  [{ bounds: { gap: 2e-16 }, start: 'interior' }, 'invalid-spec', /no number lies strictly between/],
  [{ start: Array(10).fill(NaN) }, 'invalid-spec', /start\[0\]/],
])('%j is refused', (fields, code, message) => {
  const error = errorOf(() => make(fields));
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
});

test.each([undefined, null, 'genrose', [], 3])('%j is no spec', (spec) =>
  expect(errorOf(() => generate(spec)).message).toContain('A spec must be an object'),
);

test('a misspelt base is blamed before its options, and a base of one size points to its extension', () => {
  expect(errorOf(() => generate({ base: { name: 'quadratc', condition: 100 }, n: 6 })).message).toContain(
    'Did you mean "quadratic"',
  );
  expect(errorOf(() => generate({ base: 'rosenbrock', n: 100 })).message).toContain(
    'use extended-rosenbrock',
  );
});

test('editors are offered the names of the catalogue', () => {
  expect(BASE_NAMES).toEqual(listBases().map(({ name }) => name));
});
