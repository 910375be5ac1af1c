import { expect, test } from 'vitest';
import { canonical, constant, oncePerConstant } from '../../../src/benchmark/run/identity.js';

test.each([
  [{ b: [{ d: 1, c: 2 }], a: 'x' }, '{"a":"x","b":[{"c":2,"d":1}]}'],
  [{ b: 1, 10: 1, 9: 1, $: 1 }, '{"9":1,"10":1,"$":1,"b":1}'],
  [{ a: undefined, b: Math.abs, c: [undefined, {}, NaN] }, '{"c":[null,{},null]}'],
  [{ a: new Date(0), b: Float64Array.of(1) }, '{"a":"1970-01-01T00:00:00.000Z","b":{"0":1}}'],
])('canonical text is JSON with sorted keys: %#', (value, text) => {
  expect(canonical(value)).toBe(text);
});

test("canonical text follows a change to a user's object", () => {
  const spec = Object.freeze({ h: { alpha: 1 } });
  canonical(spec);
  spec.h.alpha = 2;
  expect(canonical(spec)).toBe('{"h":{"alpha":2}}');
});

test('only the results for constants are remembered', () => {
  let calls = 0;
  const count = oncePerConstant(() => ++calls);
  const fixed = constant({});
  const free = {};
  expect([fixed, fixed, free, free].map(count)).toEqual([1, 1, 2, 3]);
});
