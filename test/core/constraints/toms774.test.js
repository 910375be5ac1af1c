import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { generate, generateToms774 } from '../../../src/core/index.js';
import { errorOf, expectClose, expectEntriesClose, fixture } from '../../support/numbers.js';
import { inFreshProcess } from '../../support/system.js';

const { cases } = fixture('toms774');
const [{ parameters: first }] = cases;

describe.each(cases.filter(({ infrm }) => infrm === 0))('case %#', ({ parameters, ...expected }) => {
  test("bounds, active sets and multipliers are the original's, bit for bit", () => {
    const { lower, upper, partition, solution } = generateToms774(parameters);
    expect([...lower]).toEqual(expected.lower.map((bound) => bound ?? -Infinity));
    expect([...upper]).toEqual(expected.upper.map((bound) => bound ?? Infinity));
    expect([[...partition.lower], [...partition.upper]]).toEqual([
      expected.activeLower,
      expected.activeUpper,
    ]);
    expect([[...solution.lowerMultipliers], [...solution.upperMultipliers]]).toEqual([
      expected.lowerMultipliers,
      expected.upperMultipliers,
    ]);
  });

  test.each(['paper', 'asPublished'])(
    '%s: evaluations agree, also after the spec has been through JSON',
    (variant) => {
      const { spec } = generateToms774({ ...parameters, asPublished: variant === 'asPublished' });
      const problem = generate(JSON.parse(JSON.stringify(spec)));
      const v = Array.from({ length: parameters.n }, (_, k) => 1 / (k + 1));
      const x = v.map((entry, k) => 1 + ((k + 1) % 3 === 0 ? -entry : entry));
      const { x: xbar, lowerMultipliers, upperMultipliers } = problem.solution;
      expectClose(problem.value(x), expected[variant].f, 1e-13);
      expectEntriesClose(problem.gradient(x), expected[variant].g, 1e-13);
      expectClose(problem.hessianVector(x, v), expected[variant].hv, 1e-13);
      expectEntriesClose(
        problem.gradient(xbar),
        lowerMultipliers.map((beta, i) => beta - upperMultipliers[i]),
        0,
      );
    },
  );
});

test('all 14 error numbers match', () => {
  const failing = cases.filter(({ infrm }) => infrm > 0);
  expect(new Set(failing.map(({ infrm }) => infrm)).size).toBe(14);
  for (const { parameters, infrm } of failing) {
    const error = errorOf(() => generateToms774(parameters));
    expect([error.code, error.infrm, error.message]).toEqual([
      'toms774',
      infrm,
      expect.stringContaining(error.field),
    ]);
  }
});

test('keys take any case, pair a boolean, and base anything', () => {
  const shouted = Object.fromEntries(
    Object.entries({ ...first, pair: false }).map(([key, value]) => [key.toUpperCase(), value]),
  );
  expect(generateToms774(shouted).spec).toEqual(generateToms774(first).spec);
  const own = {
    n: 20,
    solution: Array(20).fill(0),
    value: (x) => x[0] ** 2,
    gradient: (x, out) => void (out[0] = 2 * x[0]),
  };
  for (const base of ['tridia', own])
    expect(generateToms774({ ...first, base }).partition).toEqual(generateToms774(first).partition);
});

test.each([
  [{ iseed: 0 }, /iseed must be from 1/],
  [{ bnd: 50.5 }, /bnd must be a whole number/],
  [{ hif: undefined }, /hif must be/],
  [{ widht1: 3 }, /Did you mean "width1"/],
  [{ BND: 50 }, /twice/],
  [{ n: 21 }, /20 and 22/],
  [{ lowbnd: 0, asPublished: true }, /activates too few/],
])('%j is refused', (change, message) =>
  expect(errorOf(() => generateToms774({ ...first, ...change })).message).toMatch(message),
);

test('the requested counts are delivered, and xbar is optimal', () => {
  const percent = fc.integer({ min: 0, max: 100 });
  const share = (count, percentage) => Math.floor((count * percentage) / 100);
  const choices = fc.record({
    n: fc.integer({ min: 2, max: 300 }),
    bnd: percent,
    lowbnd: percent,
    actbnd: percent,
    deg: percent,
    pair: fc.boolean(),
    hif: fc.integer({ min: 1, max: 3 }),
    iseed: fc.integer({ min: 1, max: 2147483646 }),
  });
  let lopsided = 0;
  fc.assert(
    fc.property(choices, (chosen) => {
      const { n, bnd, actbnd, deg, pair } = chosen;
      const lowbnd = pair ? 50 : chosen.lowbnd;
      const total = share(2 * n, bnd);
      const lowers = share(total, lowbnd);
      const uppers = pair ? lowers : total - lowers;
      const a = share(lowers, actbnd);
      const b = pair ? a : share(total, actbnd) - a;
      fc.pre(lowers <= n && total - lowers <= n && a + b <= (pair ? lowers : n));
      lopsided += +(b >= a + 2);
      const { lower, upper, partition, solution, verify } = generateToms774({
        ...first,
        ...chosen,
        lowbnd,
        base: 'genrose',
      });
      expect([lower, upper].map((bounds) => bounds.filter(Number.isFinite).length)).toEqual([lowers, uppers]);
      expect([lower, upper].map((bounds) => bounds.filter((bound) => bound === 1).length)).toEqual([a, b]);
      expect(partition.upper.filter((i) => solution.upperMultipliers[i] === 0)).toHaveLength(share(b, deg));
      if (pair) expect(Array.from(lower, Number.isFinite)).toEqual(Array.from(upper, Number.isFinite));
      expect(verify(solution.x).projectedGradientNorm).toBe(0);
    }),
    { seed: 774, numRuns: 500 },
  );
  expect(lopsided).toBeGreaterThan(50);
});

test('n = 10^7 works, and its spec stays small', async () => {
  const [length, active] = await inFreshProcess(`import { generateToms774 } from 'boxgen';
    const p = generateToms774(${JSON.stringify({ ...first, n: 1e7 })});
    console.log(JSON.stringify([JSON.stringify(p.spec).length, [p.partition.lower.length, p.partition.upper.length]]));`);
  expect([length < 400, active]).toEqual([true, [2e6, 2e6]]);
});
