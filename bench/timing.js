import { Bench } from 'tinybench';
import { median, repeater } from './sampling.js';

/** A sample lasts at least this long, so that reading the clock does not show. */
const SAMPLE_NS = 100_000;
/** Many short rounds, except where one call is long. baselines/native.c does the same. */
const roundsFor = (n) => (n > 2e6 ? 3 : 9);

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
  for (let round = 0; round < roundsFor(n); round++) {
    const bench = new Bench({
      time: 10,
      iterations: 3,
      warmupTime: round === 0 ? 60 : 2,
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

/** Two calls take turns at least this often, and for this long. */
const FEWEST_TURNS = 5;
const TURNS_MS = 700;

/**
 * Nanoseconds for one call of each of two functions, from the turn with the median ratio. Turns are short, so that
 * both meet the same neighbours on the machine.
 * @param {Record<string, () => unknown>} pair
 * @param {number} n the size of the problem
 * @param {number} pause milliseconds for which the thread is kept busy before each call, as a solver would keep it
 */
export function timeInTurns(pair, n, pause) {
  const count = pause > 0 ? 1 : Math.ceil(SAMPLE_NS / n);
  const loops = Object.entries(pair).map(([name, call]) => [name, repeater(name, call)]);
  function sample(loop) {
    for (const end = performance.now() + pause; performance.now() < end;);
    return timeOnce(() => loop(count)) / count;
  }
  // The first samples of a turn bring its problem back into the cache.
  const turnOf = (loop) => median([0, 1, 2].map(() => sample(loop)));
  const turns = [];
  for (const end = performance.now() + TURNS_MS; turns.length < FEWEST_TURNS || performance.now() < end;)
    turns.push(loops.map(([name, loop]) => [name, turnOf(loop)]));
  const ratio = ([[, first], [, second]]) => first / second;
  return Object.fromEntries(turns.toSorted((a, b) => ratio(a) - ratio(b))[turns.length >> 1]);
}
