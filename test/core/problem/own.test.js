// A user's own base and a user's own h.
import { describe, expect, test } from 'vitest';
import { checkDerivatives, generate } from '../../../src/core/index.js';
import {
  errorOf,
  expectClose,
  expectEntriesClose,
  expectFirstOrder,
  nearSolution,
  noise,
} from '../../support/numbers.js';

/** fletchcr, by hand. */
function chain(n) {
  const each = (visit) => {
    for (let i = 0; i + 1 < n; i++) visit(i);
  };
  const indices = Array.from({ length: n - 1 }, (_, i) => i);
  return {
    n,
    solution: Array(n).fill(1),
    start: Array(n).fill(0),
    value: (x) => indices.reduce((sum, i) => sum + 100 * (x[i + 1] - x[i] ** 2) ** 2 + (1 - x[i]) ** 2, 0),
    gradient: (x, out) =>
      each((i) => {
        out[i] += -400 * x[i] * (x[i + 1] - x[i] ** 2) - 2 * (1 - x[i]);
        out[i + 1] += 200 * (x[i + 1] - x[i] ** 2);
      }),
    hessianVector: (x, v, out) =>
      each((i) => {
        out[i] += (1200 * x[i] ** 2 - 400 * x[i + 1] + 2) * v[i] - 400 * x[i] * v[i + 1];
        out[i + 1] += 200 * v[i + 1] - 400 * x[i] * v[i];
      }),
    // The diagonal, then the upper triangle.
    hessianPattern: {
      rows: [...indices, n - 1, ...indices],
      columns: [...indices, n - 1, ...indices.map((i) => i + 1)],
    },
    hessian: (x, values) =>
      each((i) => {
        values[i] += 1200 * x[i] ** 2 - 400 * x[i + 1] + 2;
        values[i + 1] += 200;
        values[n + i] = -400 * x[i];
      }),
  };
}

function expectSame(ours, theirs) {
  const x = nearSolution(theirs);
  const v = noise(theirs.n);
  expect([ours.lower, ours.x0, ours.solution.upperMultipliers]).toEqual([
    theirs.lower,
    theirs.x0,
    theirs.solution.upperMultipliers,
  ]);
  for (const result of [
    (p) => p.value(x),
    (p) => p.hessianVector(x, v),
    (p) => p.hessianDiagonal(x),
    (p) => p.hessian(x).toDense().flat(),
  ]) {
    expectClose(result(ours), result(theirs), 1e-14);
  }
  expectEntriesClose(ours.gradient(x), theirs.gradient(x), 1e-14);
  const aliased = x.slice();
  expectEntriesClose(ours.gradient(aliased, aliased), theirs.gradient(x), 1e-14);
}

describe('a base', () => {
  test.each([[[]], [['hessianVector']], [['hessian']], [['hessian', 'hessianPattern']]])(
    'without %j equals the built-in one',
    (missing) => {
      const base = chain(9);
      for (const key of missing) delete base[key];
      for (const fields of [{ h: 'seven-thirds' }, { transform: { shift: 3, scale: { uniform: [1, 2] } } }]) {
        expectSame(generate({ base, ...fields }), generate({ base: 'fletchcr', n: 9, ...fields }));
      }
    },
  );

  test('claims what the certificate shows, or what it was told', () => {
    expect(
      [undefined, 'global'].map(
        (guarantee) => generate({ base: { ...chain(3), guarantee } }).solution.guarantee,
      ),
    ).toEqual(['local', 'global']);
  });

  test('may throw, scribble on its input, return its gradient, or use other problems', () => {
    const inner = generate({ base: chain(4), partition: { lower: 0 } });
    const x = [1, 2, 3, 4];
    const problem = generate({
      base: {
        n: 4,
        solution: inner.solution.x,
        value(point) {
          if (point[0] === 99) throw new RangeError('mine');
          const value = inner.value(point);
          point.fill(0);
          return value;
        },
        gradient: (point) => inner.gradient(point),
      },
    });
    expect(() => problem.value([99, 0, 0, 0])).toThrow(RangeError);
    expectEntriesClose(problem.gradient(x), generate({ base: 'fletchcr', n: 4 }).gradient(x), 1e-15);
    expect(errorOf(() => problem.hessianVector(x, x)).code).toBe('unsupported');
  });

  test.each([1e-12, 1, 1e12])(
    'scaled by %d is refused if its solution is off, and not for rounding',
    (scale) => {
      const base = (solution) => ({
        n: 1,
        solution: [solution],
        value: ([t]) => scale * (t ** 3 / 3 - 2 * t),
        gradient: ([t]) => [scale * (t * t - 2)],
      });
      expect(generate({ base: base(Math.SQRT2) }).solution.residual).toBeGreaterThan(0);
      expect(errorOf(() => generate({ base: base(1.41421) }))).toMatchObject({
        code: 'not-stationary',
        message: expect.stringContaining('component 0'),
      });
    },
  );

  test.each([
    [{ gradient: undefined }, /base.gradient must be a function/],
    [{ solution: [1, 1] }, /base.solution must have length 3/],
    [{ start: [0, NaN, 0] }, /base.start\[1\] must be finite/],
    [{ value: () => '1' }, /base.value must return a number/],
    [{ value: () => NaN }, /the value is NaN/],
    [{ hessianPattern: { rows: [1, 0], columns: [0, 1] } }, /twice/],
    [{ hessianPattern: { rowStart: [0, 1, 2, 3], columns: [0, 1, 3] } }, /out of range/],
  ])('with %o is refused', (change, message) =>
    expect(errorOf(() => generate({ base: { ...chain(3), ...change } })).message).toMatch(message),
  );
});

describe('an h', () => {
  const cubic = {
    value: (d, i) => d ** 3 + i * d,
    derivative: (d, i) => 3 * d * d + i,
    secondDerivative: (d) => 6 * d,
  };

  test('equals the built-in one, and its slope at 0 is the multiplier', () => {
    const spec = { base: 'tridia', n: 21 };
    const problem = generate({ ...spec, h: cubic });
    expectSame(problem, generate({ ...spec, multipliers: { values: [...Array(21).keys()] } }));
    expect(problem.solution.guarantee).toBe('unique');
    expect(generate(problem.spec).value(problem.x0)).toBe(problem.value(problem.x0));
  });

  test('need not vanish at 0', () => {
    const problem = generate({
      base: 'tridia',
      n: 4,
      partition: { lower: 0.5 },
      h: { value: Math.exp, derivative: Math.exp, secondDerivative: Math.exp },
    });
    expect(problem.solution.value).toBe(2);
    expectFirstOrder(problem);
  });

  test('is refused if it decreases, or has been through JSON', () => {
    const spec = { base: 'tridia', n: 8 };
    expect(errorOf(() => generate({ ...spec, h: { ...cubic, derivative: (d) => 2 * d } })).message).toContain(
      'nondecreasing',
    );
    expect(
      errorOf(() => generate(JSON.parse(JSON.stringify(generate({ ...spec, h: cubic }).spec)))).message,
    ).toContain('do not survive JSON');
  });
});

describe('checkDerivatives', () => {
  const spoiled = (method, index, factor) => {
    const base = chain(12);
    const right = base[method];
    base[method] = (...parameters) => {
      right(...parameters);
      parameters.at(-1)[index] *= factor;
    };
    return base;
  };

  test('passes a right base and leaves the counters alone', () => {
    const problem = generate({ base: chain(12) });
    expect([checkDerivatives(chain(12)), checkDerivatives(problem, problem.x0)]).toMatchObject([
      { ok: true, checked: 12 },
      { ok: true },
    ]);
    expect(problem.counters.gradient).toBe(0);
  });

  test('names the component that is wrong, even slightly', () => {
    expect(checkDerivatives(spoiled('gradient', 7, 1.0001))).toMatchObject({
      ok: false,
      gradient: { index: 7 },
      message: expect.stringContaining('Component 7'),
    });
    expect(checkDerivatives(spoiled('gradient', 2, NaN))).toMatchObject({
      ok: false,
      gradient: { index: 2 },
    });
    expect(checkDerivatives(spoiled('hessianVector', 3, 1.0001))).toMatchObject({
      ok: false,
      hessian: { row: 3, method: 'hessianVector' },
    });
    expect(checkDerivatives(generate({ base: spoiled('hessian', 12 + 4, 0) })).message).toMatch(
      /Entry \((4, 5|5, 4)\) from hessian is 0/,
    );
  });

  test('samples a large problem, and copes with bad scaling', () => {
    const { ok, checked } = checkDerivatives(generate({ base: 'genrose', n: 50_000 }));
    expect([ok, checked > 100 && checked < 1000]).toEqual([true, true]);
    expect(
      checkDerivatives(generate({ base: 'cosine', n: 8, transform: { scale: { logUniform: [1e-3, 1e2] } } }))
        .ok,
    ).toBe(true);
  });
});

describe('a base without a solution', () => {
  const n = 600;
  const value = (x) => x.reduce((sum, t, i) => sum + Math.exp(t) - (i + 1) * t, 0);
  const gradient = (x, out) => x.forEach((t, i) => (out[i] = Math.exp(t) - (i + 1)));
  const hessianVector = (x, v, out) => x.forEach((t, i) => (out[i] = Math.exp(t) * v[i]));

  test.each([
    [{ n: 5, hessianVector }, 'local'],
    [{ n, hessianVector }, 'local'],
    [{ n: 5 }, 'stationary'],
    [{ n }, 'stationary'],
  ])('gets its minimiser found: %j', (more, guarantee) => {
    const { solution } = generate({ base: { value, gradient, ...more } });
    expect(solution.guarantee).toBe(guarantee);
    expectClose(
      solution.x,
      solution.x.map((_, i) => Math.log(i + 1)),
      1e-14,
    );
  });

  test('is refused if it has none', () => {
    const base = { n: 1, value: ([t]) => Math.exp(t), gradient: ([t]) => [Math.exp(t)] };
    expect(errorOf(() => generate({ base })).code).toBe('unbounded');
  });
});

test('an h whose value falls is refused, whatever its derivative says', () => {
  const h = { value: (d) => -5 * d, derivative: () => 5, secondDerivative: () => 0 };
  expect(errorOf(() => generate({ base: 'tridia', n: 4, h })).field).toBe('h.value');
});
