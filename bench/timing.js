import { Bench } from 'tinybench';

/** A sample lasts at least this long, so that reading the clock does not show. */
const SAMPLE_NS = 100_000;
const ROUNDS = 3;

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A loop with a call site of its own, as a solver would have. A shared one would slow every call. */
const repeater = (name, call) =>
  new Function('call', `return (count) => { /* ${name} */ for (let k = 0; k < count; k++) call(); };`)(call);

/**
 * Nanoseconds for one call of each function. They take turns for several rounds, and the best median counts,
 * so that a neighbour on the machine does not decide a ratio.
 * @param {Record<string, () => unknown>} calls
 * @param {number} n the size of the problem
 * @returns {Record<string, number>}
 */
export function timeCalls(calls, n) {
  const count = Math.ceil(SAMPLE_NS / (n + 10));
  const best = {};
  const loops = Object.entries(calls).map(([name, call]) => [name, repeater(name, call)]);
  for (let round = 0; round < ROUNDS; round++) {
    const bench = new Bench({
      time: 25,
      iterations: 3,
      warmupTime: round === 0 ? 60 : 5,
      warmupIterations: round === 0 ? 3 : 1,
      throws: true,
    });
    for (const [name, loop] of loops) bench.add(name, () => loop(count), { async: false });
    for (const { name, result } of bench.runSync())
      best[name] = Math.min(best[name] ?? Infinity, (1e6 * result.latency.p50) / count);
  }
  return best;
}

/**
 * Nanoseconds for a single call.
 * @param {() => unknown} call
 */
export function timeOnce(call) {
  const start = performance.now();
  call();
  return 1e6 * (performance.now() - start);
}
