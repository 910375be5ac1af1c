// A worker's program. It is text, so that the core stays one file, which bundlers leave as it is.
import { CHUNK_MASK, CONTROL, IDLE_MS } from './control.js';

export const WORKER_SOURCE = `
const { receiveMessageOnPort, workerData: { control, port, thread } } = require('worker_threads');
const at = ${JSON.stringify(CONTROL)};
const instances = new Map();
// Only the calling thread uses these.
const host = { evaluate() {}, openRound() {}, shareOut() {}, closeRound() {} };

function instantiate({ core, memory, terms }) {
  const { exports } = new WebAssembly.Instance(core, { env: { memory }, host });
  for (const term of terms) {
    const kernels = Object.values(new WebAssembly.Instance(term, { env: { memory }, core: exports }).exports);
    for (const kernel of kernels) exports.table.set(exports.table.grow(1), kernel);
  }
  return exports;
}

// This thread makes no garbage, so only the pressure of large buffers gets the collector to free what it has let go.
function release() {
  instances.clear();
  try {
    for (let k = 0; k < 4; k++) new ArrayBuffer(2 ** 28);
  } catch {}
}

function receive() {
  for (let mail; (mail = receiveMessageOnPort(port)); ) {
    if (mail.message.replacesAll) release();
    instances.set(mail.message.id, instantiate(mail.message));
  }
}

function work() {
  for (;;) {
    const ticket = Atomics.load(control, at.ticket);
    const left = ticket & ${CHUNK_MASK};
    const exports = instances.get(control[at.memory]);
    const job = control[at.job];
    const place = control[at.end] - left;
    if (left === 0 || !exports || thread >= control[at.threads]) return;
    if (Atomics.compareExchange(control, at.ticket, ticket, ticket - 1) !== ticket) continue;
    exports.runSharedChunk(job, thread, place);
    if (Atomics.sub(control, at.unfinished, 1) === 1) Atomics.notify(control, at.unfinished);
  }
}

function sleep(round) {
  if (Atomics.wait(control, at.round, round, ${IDLE_MS}) !== 'timed-out') return;
  if (instances.size > 0) {
    release();
    Atomics.add(control, at.releases, 1);
  }
  Atomics.wait(control, at.round, round);
}

function waitForRoundAfter(round) {
  for (let spin = control[at.spins]; spin > 0; spin--) if (Atomics.load(control, at.round) !== round) return;
  Atomics.sub(control, at.awake, 1);
  sleep(round);
  Atomics.add(control, at.awake, 1);
}

try {
  Atomics.add(control, at.awake, 1);
  Atomics.add(control, at.started, 1);
  Atomics.notify(control, at.started);
  for (;;) {
    const round = Atomics.load(control, at.round);
    receive();
    work();
    waitForRoundAfter(round);
  }
} catch {
  Atomics.add(control, at.failed, 1);
  Atomics.notify(control, at.unfinished);
}`;
