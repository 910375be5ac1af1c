// One engine's side of a comparison. It runs unchanged in Node, Bun, Deno and a page.
import { checkAgreement } from '../agreement.js';
import split from '../baselines/plain.js';
import fused from '../baselines/plain.js?fused';
import { twin } from '../formulas/twin.js';
import { median, repeater } from '../sampling.js';
import { problem } from '../subject.js';
import { callsOf, plainCallsOf } from '../ways.js';

const MAKERS = {
  boxgen: () => callsOf(problem),
  formula: () => callsOf(twin()),
  fused: () => plainCallsOf(fused),
  split: () => plainCallsOf(split),
};
const WARM_UP_MS = 80;
const SAMPLES = 5;
/** Long enough for a browser's coarse clock. */
const SAMPLE_MS = 1;

const ways = {};
const wayOf = (who, operation) => (ways[who] ??= MAKERS[who]())[operation];
const loops = new Map();

/** Nanoseconds for each call, over at least so many milliseconds. */
function sample(loop, milliseconds) {
  const count = Math.ceil(1e5 / problem.n);
  const start = performance.now();
  let calls = 0;
  do {
    loop(count);
    calls += count;
  } while (performance.now() - start < milliseconds);
  return (1e6 * (performance.now() - start)) / calls;
}

/** Checked and warmed up. */
function loopOf(who, operation) {
  const key = `${who} ${operation}`;
  if (!loops.has(key)) {
    const [way, known] = [who, 'boxgen'].map((name) => wayOf(name, operation));
    checkAgreement(who, operation, [way.call(), way.output], [known.call(), known.output]);
    loops.set(key, repeater(key, way.call));
    for (let k = 0; k < 4; k++) sample(loops.get(key), WARM_UP_MS / 4);
  }
  return loops.get(key);
}

/**
 * The median time of one call, in nanoseconds.
 * @param {{ who: string, operation: string }} request
 */
export function takeTurn({ who, operation }) {
  const loop = loopOf(who, operation);
  return median(Array.from({ length: SAMPLES }, () => sample(loop, SAMPLE_MS)));
}
