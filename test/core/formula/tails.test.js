// Far out, where tanh and erf are 1 in doubles. The reference values are mpmath's, from test/fixtures/tails.py.
import { describe, expect, test } from 'vitest';
import { expectClose, fixture } from '../../support/numbers.js';
import { bare, compiled } from './support.js';

describe.each(Object.entries(fixture('tails')))('%s', (text, rows) => {
  test.each(rows)('keeps its digits at %f', (z, value, slope, curvature) => {
    const f = compiled(`z = x[1]; f = ${text}`, 1);
    expectClose(f.value([z]), value, 1e-14);
    expectClose(f.gradient([z]), [slope], 1e-14);
    // The curvature of a logarithm is a difference, which holds the square of the slope.
    const cancelled = text.includes('log') ? slope ** 2 : 0;
    expectClose(f.hessianDiagonal([z]), [curvature], 1e-14, cancelled);
    expectClose(f.hessianVector([z], [1]), [curvature], 1e-14, cancelled);
  });
});

test('a minimiser in the tail of tanh has all its digits', () => {
  const { x, guarantee, error } = bare({ formula: '1e-14*x[1] - tanh(x[1])', start: 1 }, 1).solution;
  expectClose(x, [Math.acosh(1e7)], 1e-15);
  expect(guarantee).toBe('local');
  expect(error).toBeLessThan(1e-14);
});

test('a probit term is followed past the underflow of erfc', () => {
  const { x, guarantee } = bare({ formula: '-log(erfc(-x[1]/sqrt(2))/2) + (x[1] + 100)^2' }, 1).solution;
  // From mpmath.
  expectClose(x, [-66.66166853975719], 1e-13);
  expect(guarantee).toBe('unique');
});

test('a term with no operations to spare is not refused for its tails', () => {
  const factors = Array.from({ length: 2000 }, (_, k) => k + 2);
  const hundreds = Array.from({ length: 20 }, (_, h) => factors.slice(100 * h, 100 * h + 100));
  const term = hundreds.map((part) => `(${part.map((k) => `tanh(${k}*x[1] + x[2])`).join('+')})`).join('+');
  const f = compiled(`sum(i=1..2){ i*(${term}) }`, 2);
  expect([...f.gradient([0, 0])]).toEqual([3 * factors.reduce((a, b) => a + b), 3 * factors.length]);
});
