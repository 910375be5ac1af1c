// A worker's program. The build bundles it into a string, so that the core stays one file, which bundlers leave as it is.
import { receiveMessageOnPort, workerData } from 'worker_threads';
import type { CoreExports, Host } from '../exports.js';
import { linkKernels } from '../link.js';
import { CHUNK_MASK, CONTROL, IDLE_MS } from './control.js';
import type { Mail, SharedMemory, WorkerData } from './messages.js';

const PRESSURE_BYTES = 256 * 1024 * 1024;

const { control, port, thread } = workerData as WorkerData;
/** By the id of their memory. */
const instances = new Map<number, CoreExports>();

function refuse(): never {
  throw new Error('A chunk has called the host, which only the calling thread may do.');
}

const host = { evaluate: refuse, openRound: refuse, shareOut: refuse, closeRound: refuse } satisfies Host;

/** This writes the core's data to the memory again. scripts/compiler/statics.js checks that it does no harm. */
function instantiate({ core, memory, terms }: SharedMemory): CoreExports {
  const instance = new WebAssembly.Instance(core, { env: { memory }, host });
  const exports = instance.exports as unknown as CoreExports;
  for (const term of terms) linkKernels(term, exports, memory);
  return exports;
}

/** This thread makes no garbage, so only the pressure of large buffers gets the collector to free what it has let go. */
function release(): void {
  instances.clear();
  try {
    for (let k = 0; k < 4; k++) new ArrayBuffer(PRESSURE_BYTES);
  } catch {
    // Being refused a buffer is pressure enough.
  }
}

function receive(): void {
  for (let received; (received = receiveMessageOnPort(port));) {
    const mail = received.message as Mail;
    if (mail.replacesAll) release();
    instances.set(mail.id, instantiate(mail));
  }
}

/** A chunk that fails is counted off too, so that the calling thread can wait for all the others before it throws. */
function runChunk(exports: CoreExports, job: number, place: number): void {
  try {
    exports.runSharedChunk(job, thread, place);
  } catch (error) {
    Atomics.store(control, CONTROL.spoilt, 1);
    throw error;
  } finally {
    if (Atomics.sub(control, CONTROL.unfinished, 1) === 1) Atomics.notify(control, CONTROL.unfinished);
  }
}

function work(): void {
  for (;;) {
    const ticket = Atomics.load(control, CONTROL.ticket);
    const left = ticket & CHUNK_MASK;
    const exports = instances.get(control[CONTROL.memory]);
    const job = control[CONTROL.job];
    const place = control[CONTROL.end] - left;
    if (left === 0 || !exports || thread >= control[CONTROL.threads]) return;
    const isTaken = Atomics.compareExchange(control, CONTROL.ticket, ticket, ticket - 1) === ticket;
    if (isTaken) runChunk(exports, job, place);
  }
}

function sleep(round: number): void {
  if (Atomics.wait(control, CONTROL.round, round, IDLE_MS) !== 'timed-out') return;
  if (instances.size > 0) {
    release();
    Atomics.add(control, CONTROL.releases, 1);
  }
  Atomics.wait(control, CONTROL.round, round);
}

function waitForRoundAfter(round: number): void {
  for (let spin = control[CONTROL.spins]; spin > 0; spin--)
    if (Atomics.load(control, CONTROL.round) !== round) return;
  Atomics.sub(control, CONTROL.awake, 1);
  sleep(round);
  Atomics.add(control, CONTROL.awake, 1);
}

try {
  Atomics.add(control, CONTROL.awake, 1);
  Atomics.add(control, CONTROL.started, 1);
  Atomics.notify(control, CONTROL.started);
  for (;;) {
    const round = Atomics.load(control, CONTROL.round);
    receive();
    work();
    waitForRoundAfter(round);
  }
} catch {
  Atomics.add(control, CONTROL.failed, 1);
}
