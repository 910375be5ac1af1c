// The one pool of worker threads, which serves all problems. It needs Node, where a call can wait for other threads.
import type * as Os from 'node:os';
import type * as WorkerThreads from 'node:worker_threads';
import workerSource from '#worker-source';
import { BoxgenError } from '../../support/errors.js';
import type { CoreExports } from '../exports.js';
import {
  CHUNK_BITS,
  CHUNK_MASK,
  CONTROL,
  CONTROL_WORDS,
  CROWDED_SPINS,
  MEMORIES_KEPT,
  SPINS,
} from './control.js';
import type { Mail, SharedMemory, WorkerData } from './messages.js';
import { Waking, type Pace } from './waking.js';

interface Member {
  worker: WorkerThreads.Worker;
  port: WorkerThreads.MessagePort;
  /** The memories that it has been sent, and has not let go of. */
  holds: Set<number>;
}

const START_MS = 5000;
/** A worker that was ended from outside says nothing. It counts as dead once no chunk has finished for this long. */
const SILENCE_MS = 10_000;
const LOOK_EVERY_MS = 100;

/** Undefined outside Node. Asking at run time keeps Node's modules out of bundles. */
function builtIn<Module>(name: string): Module | undefined {
  return (globalThis as Partial<typeof globalThis>).process?.getBuiltinModule?.(name) as Module | undefined;
}

export const coreCount = (): number => builtIn<typeof Os>('os')?.availableParallelism() ?? 1;

const newControl = (): Int32Array => new Int32Array(new SharedArrayBuffer(4 * CONTROL_WORDS));

class Pool {
  private readonly members: Member[] = [];
  private control: Int32Array | undefined;
  private isBroken = false;
  private releases = 0;
  private readonly waking = new Waking();
  /** Of the round in progress, by the calling thread. */
  private chunksDone = 0;

  /** Counting the calling thread. */
  get threads(): number {
    return this.isBroken ? 1 : 1 + this.members.length;
  }

  /** Starts workers until there are `threads` threads, and returns how many of those there are. */
  grow(threads: number): number {
    const node = builtIn<typeof WorkerThreads>('worker_threads');
    if (!node || this.isBroken || this.threads >= threads) return Math.min(this.threads, threads);
    try {
      this.control ??= newControl();
      this.control[CONTROL.spins] = threads <= coreCount() ? SPINS : CROWDED_SPINS;
      while (this.threads < threads) this.members.push(this.start(node, this.threads));
      this.waitUntilStarted(this.control);
    } catch {
      this.shutDown();
    }
    return Math.min(this.threads, threads);
  }

  /** Whether to share a round out. If not, the caller does it alone. */
  openRound(pace: Pace, chunks: number): boolean {
    this.chunksDone = 0;
    return this.waking.isWorthIt(pace, chunks) || Atomics.load(this.control!, CONTROL.awake) > 0;
  }

  /** Returns how many more rounds of this kind the caller is to do alone, without asking. */
  closeRound(pace: Pace, chunks: number, wasShared: boolean): number {
    return wasShared
      ? this.waking.finishShared(pace, chunks, this.chunksDone)
      : this.waking.finishAlone(pace, chunks);
  }

  /** Has this thread, and workers up to `threads`, do each place in [from, to) of a job, and returns when all are done. */
  shareOut(
    memory: SharedMemory,
    job: number,
    threads: number,
    from: number,
    to: number,
    exports: CoreExports,
  ): void {
    if (to - from > CHUNK_MASK)
      throw new Error(`A round has ${to - from} chunks, more than a ticket can count.`);
    const control = this.control!;
    const round = (control[CONTROL.round] + 1) | 0;
    this.send(memory, threads);
    control[CONTROL.memory] = memory.id;
    control[CONTROL.job] = job;
    control[CONTROL.end] = to;
    control[CONTROL.threads] = this.isBroken ? 1 : threads;
    control[CONTROL.unfinished] = to - from;
    Atomics.store(control, CONTROL.ticket, (round << CHUNK_BITS) | (to - from));
    Atomics.store(control, CONTROL.round, round);
    Atomics.notify(control, CONTROL.round);
    for (let ticket; (ticket = Atomics.load(control, CONTROL.ticket)) & CHUNK_MASK;) {
      if (Atomics.compareExchange(control, CONTROL.ticket, ticket, ticket - 1) !== ticket) continue;
      exports.runSharedChunk(job, 0, to - (ticket & CHUNK_MASK));
      Atomics.sub(control, CONTROL.unfinished, 1);
      this.chunksDone++;
    }
    const hasFinished = this.waitUntilFinished(control);
    if (!hasFinished || Atomics.load(control, CONTROL.spoilt)) this.fail();
  }

  private start({ MessageChannel, Worker }: typeof WorkerThreads, thread: number): Member {
    const { port1: port, port2 } = new MessageChannel();
    const workerData: WorkerData = { control: this.control!, port: port2, thread };
    // The host's own flags, such as --input-type, are not meant for this program.
    const worker = new Worker(workerSource, { eval: true, execArgv: [], workerData, transferList: [port2] });
    worker.on('error', () => this.shutDown()).on('exit', () => this.shutDown());
    worker.unref();
    return { worker, port, holds: new Set() };
  }

  private waitUntilStarted(control: Int32Array): void {
    for (let started; (started = Atomics.load(control, CONTROL.started)) < this.members.length;) {
      if (Atomics.wait(control, CONTROL.started, started, START_MS) === 'timed-out') return this.shutDown();
    }
  }

  private send(memory: SharedMemory, threads: number): void {
    const releases = Atomics.load(this.control!, CONTROL.releases);
    const hasReleased = releases !== this.releases;
    this.releases = releases;
    if (Atomics.load(this.control!, CONTROL.failed) > 0) this.shutDown();
    for (let k = 0; k < this.members.length; k++) {
      const { port, holds } = this.members[k];
      if (hasReleased) holds.clear();
      if (k + 1 >= threads || holds.has(memory.id)) continue;
      const replacesAll = holds.size % MEMORIES_KEPT === 0;
      if (replacesAll) holds.clear();
      holds.add(memory.id);
      port.postMessage({ ...memory, replacesAll } satisfies Mail);
    }
  }

  /** False if a chunk is given up for lost. Every worker that is alive has long finished its own by then. */
  private waitUntilFinished(control: Int32Array): boolean {
    for (let spin = control[CONTROL.spins]; spin > 0; spin--)
      if (Atomics.load(control, CONTROL.unfinished) === 0) return true;
    // Silence is counted in looks, so that a process that was suspended does not blame its workers on waking.
    for (let unfinished, silence = 0; (unfinished = Atomics.load(control, CONTROL.unfinished)) > 0;) {
      if (silence >= SILENCE_MS) return false;
      const isSilent = Atomics.wait(control, CONTROL.unfinished, unfinished, LOOK_EVERY_MS) === 'timed-out';
      silence = isSilent ? silence + LOOK_EVERY_MS : 0;
    }
    return true;
  }

  private fail(): never {
    this.shutDown();
    // Later rounds get words of their own, which no worker can reach while it is being ended.
    this.control = newControl();
    throw new BoxgenError(
      'thread-failed',
      'A worker thread died during this call. From now on one thread is used, so call again.',
    );
  }

  private shutDown(): void {
    this.isBroken = true;
    for (const { worker, port } of this.members.splice(0)) {
      port.close();
      void worker.terminate();
    }
  }
}

export const pool = new Pool();
