import { generate } from 'boxgen';
import { afterEach, expect, test, vi } from 'vitest';
import { Pace, Waking } from '../../../src/core/wasm/threads/waking.ts';

afterEach(() => vi.restoreAllMocks());

/** Whether each of 100 rounds of ten chunks wakes the workers, on a clock that only they move. */
function decisions(roundMs, pauseMs) {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const waking = new Waking();
  const pace = new Pace();
  return Array.from({ length: 100 }, () => {
    now += pauseMs;
    const wakes = waking.isWorthIt(pace, 10);
    now += roundMs;
    waking.finish(pace, 10);
    return wakes;
  });
}

test('the first rounds always wake the workers, which the tests of equal bits rely on', () => {
  expect(decisions(0.01, 3).slice(0, 4)).not.toContain(false);
});

test('short rounds far apart wake nobody', () => {
  expect(decisions(0.2, 3).slice(4)).not.toContain(true);
});

test('long rounds do, and so does a long series of short ones', () => {
  expect(decisions(1, 3)).not.toContain(false);
  expect(decisions(0.2, 0.1).slice(20)).not.toContain(false);
});

test('a problem gives the same bits whether its workers are asleep or awake', async () => {
  const spec = { base: 'arwhead', n: 170_000, start: 'random' };
  const alone = generate(spec);
  const expected = alone.value(alone.x0);
  const problem = generate(spec, { threads: 2 });
  const x = problem.createVector();
  x.set(problem.x0);
  const values = new Set();
  for (let burst = 0; burst < 5; burst++) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    for (let call = 0; call < 100; call++) values.add(problem.value(x));
  }
  expect([...values]).toEqual([expected]);
});
