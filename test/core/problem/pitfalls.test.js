// Problems that would give wrong numbers in silence.
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { errorOf, expectFirstOrder } from '../../support/numbers.js';

test.each(['gulf', 'box-3d', 'biggs-exp6', 'powell-badly-scaled'])(
  'a scale that makes %s overflow gives a warning',
  (base) => {
    expect(generate({ base, transform: { scale: 100 } }).warnings).toEqual([
      expect.stringContaining('not finite'),
    ]);
    expect(generate({ base, transform: { scale: 0.5 } }).warnings).toEqual([]);
  },
);

test('a start at which f overflows gives a warning, and a reason', () => {
  const problem = generate({ base: 'tridia', n: 10, bounds: { gap: Number.MAX_VALUE }, start: 'far' });
  expect(problem.warnings).toEqual([expect.stringContaining('not finite at the start')]);
  expect(problem.verify(problem.x0).reason).toBe('not-finite');
  expectFirstOrder(problem);
});

test.each([false, true])(
  'a base that calls its own problem is refused (catching the error: %s)',
  (catches) => {
    let callBack;
    const base = {
      n: 2,
      solution: [0, 0],
      value: ([x, y]) => x * x + y * y,
      gradient(x, out) {
        out.set([2 * x[0], 2 * x[1]]);
        try {
          callBack?.(x);
        } catch (error) {
          if (!catches) throw error;
        }
      },
    };
    const problem = generate({ base });
    callBack = problem.value;
    expect(errorOf(() => problem.gradient([1, 2])).message).toContain('calls its own problem');
    callBack = generate({ base }).value;
    expect([...problem.gradient([1, 2])]).toEqual([2, 4]);
  },
);
