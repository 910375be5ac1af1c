import { expect, test } from 'vitest';
import { expectEntriesClose } from './numbers.js';

test('a large entry hides no error in a small one', () => {
  expectEntriesClose([1e9 + 1e-4, 1e-9], [1e9, 1e-9], 1e-12);
  expect(() => expectEntriesClose([1e9, 2e-9], [1e9, 1e-9], 1e-12)).toThrow(/Entry 1/);
  expect(() => expectEntriesClose([NaN], [1], 1e-12)).toThrow(/Entry 0/);
});
