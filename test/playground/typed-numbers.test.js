import { expect, test } from 'vitest';
import { numbersFrom } from '../../src/playground/problem/typed-numbers.js';

test.each([
  ['-2 -1', [-2, -1]],
  ['−2 −1', [-2, -1]],
  ['1 2\t3', [1, 2, 3]],
  ['1; 2', [1, 2]],
  ['-2 -1 + 3', [-2, 2]],
  ['-inf 0 none', ['-Infinity', 0, null]],
  ['-2, -pi', [-2, -Math.PI]],
  ['[1/2 -pi]', [0.5, -Math.PI]],
  ['[sqrt(4)]', [2]],
  ['(max(1, 2), 1/4,)', [2, 0.25]],
  ['(1 + 2) (3 - 1)', [3, 2]],
  ['(1 + 2), (3 - 1)', [3, 2]],
  ['1e-3', 0.001],
  ['-inf', '-Infinity'],
  [' ', undefined],
])('%j is read as %j', (text, expected) => expect(numbersFrom(text)).toEqual(expected));

test.each(['-2 - 1', '-2-1', '-pi', '(i) + (n)', 'min(i, 3)', '(i -1)/n', 'if i == 1 then 0 else -inf'])(
  '%j stays an expression',
  (text) => expect(numbersFrom(text)).toBe(text),
);

test.each([
  ['i -1', 'Entry 1, "i", cannot use i or n'],
  ['1,5 2,5', 'Entry 2, "5 2", could be one number or several'],
  ['1,,2', 'Entry 2, "", is not a number'],
  ['1, sqrt(-1)', 'Entry 2, "sqrt(-1)", is not a number'],
  ['-h -1', 'Entry 1, "-h", is not a number'],
])('%j is refused', (text, message) => expect(() => numbersFrom(text)).toThrow(message));
