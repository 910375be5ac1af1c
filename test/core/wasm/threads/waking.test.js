import { generate } from 'boxgen';
import { afterEach, expect, test, vi } from 'vitest';
import { Pace, Waking } from '../../../../src/core/wasm/threads/waking.ts';

afterEach(() => vi.restoreAllMocks());

/** Whether each of 300 rounds of ten chunks wakes the workers, on a clock that only they move. */
function decisions(aloneMs, pauseMs, sharedMs = () => aloneMs / 2) {
  let now = 0;
  let rest = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const waking = new Waking();
  const pace = new Pace();
  return Array.from({ length: 300 }, (_, round) => {
    now += pauseMs(round);
    const asks = rest-- === 0;
    const wakes = asks && waking.isWorthIt(pace, 10);
    now += wakes ? sharedMs(round) : aloneMs;
    if (asks) rest = wakes ? waking.finishShared(pace, 10, 5) : waking.finishAlone(pace, 10);
    return wakes;
  });
}

test('the first rounds always wake the workers, which the tests of equal bits rely on', () => {
  expect(decisions(0.01, () => 3).slice(0, 4)).not.toContain(false);
});

test('short rounds far apart wake nobody', () => {
  expect(decisions(0.2, () => 3).slice(4)).not.toContain(true);
});

test('long rounds do, and so does a long series of short ones', () => {
  expect(decisions(1, () => 3)).not.toContain(false);
  expect(decisions(0.2, () => 0.1).slice(30)).not.toContain(false);
  expect(decisions(0.2, (round) => (round < 100 ? 3 : 0.1)).slice(160)).not.toContain(false);
});

test('while sharing makes rounds slower it is seldom tried, and afterwards it is taken up again', () => {
  const wakes = decisions(
    1,
    () => 3,
    (round) => (round >= 10 && round < 200 ? 5 : 0.5),
  );
  expect(wakes.slice(10, 200).filter(Boolean).length).toBeLessThan(15);
  expect(wakes.slice(240)).not.toContain(false);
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
