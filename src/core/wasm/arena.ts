// Hosts allow few live memories (about 125 in Chromium), so problems share them unless they are large. Nothing is
// freed or reused: the garbage collector takes a memory with its last problem, and untouched pages cost nothing.
import type { BoxgenError } from '../support/errors.js';
import type { BinaryModule } from './binary-module.js';
import type { CoreExports, HostCall } from './exports.js';
import { linkKernels } from './link.js';
import { core, instantiate } from './module.js';
import type { SharedMemory } from './threads/messages.js';
import { pool } from './threads/pool.js';
import { Pace } from './threads/waking.js';

const MIB = 1024 * 1024;
/** A memory starts with the kernels' static data, and then has room for the pass in progress. */
export const PASS_ROOM = 1.75 * MIB;
const STATIC_BYTES = 2 * MIB;
/** The most that one problem can have of WebAssembly's 4 GiB. */
export const MAX_BYTES = 4000 * MIB;

export const CACHE_LINE = 64;

const MOST_BALLAST = 256 * MIB;

const arenas = new WeakMap<ArrayBufferLike, Arena>();
let arenaCount = 0;

/** The arena in which an array lies, if any. */
export const arenaOf = ({ buffer }: ArrayBufferView): Arena | undefined => arenas.get(buffer);

export class Arena {
  readonly exports: CoreExports;
  readonly buffer: ArrayBuffer;
  /** The user's base of the call in progress. */
  host: HostCall | undefined;
  /** Above 1, the memory is shared with the pool's workers. */
  readonly threads: number;
  /** Never touched. The collector does not count shared memory, and would be in no hurry to free it without this. */
  readonly ballast: ArrayBuffer | undefined;
  private readonly shared: SharedMemory;
  private readonly linked = new WeakMap<BinaryModule, number>();
  private readonly paces = new Map<number, Pace>();
  private top = STATIC_BYTES;

  constructor(bytes: number, threads: number = 1) {
    const { exports, memory } = instantiate(STATIC_BYTES + bytes, threads > 1, {
      evaluate: (op, x, v, out) => this.host!(op, x, v, out),
      openRound: (kind, chunks) => pool.openRound(this.paceOf(kind), chunks),
      shareOut: (job, from, to) => pool.shareOut(this.shared, job, threads, from, to, exports),
      closeRound: (kind, chunks, wasShared) => pool.closeRound(this.paceOf(kind), chunks, wasShared === 1),
    });
    if (exports.heapBase() + exports.jobBytes() > PASS_ROOM)
      throw new Error('The static data of the kernels has outgrown its room.');
    this.exports = exports;
    this.buffer = memory.buffer;
    this.threads = threads;
    this.ballast = threads > 1 ? new ArrayBuffer(Math.min(bytes, MOST_BALLAST)) : undefined;
    this.shared = { id: ++arenaCount, core: core.compiled(threads > 1), memory, terms: [] };
    arenas.set(this.buffer, this);
  }

  get free(): number {
    return this.buffer.byteLength - this.top;
  }

  /** The address of `bytes` zeros. */
  reserve(bytes: number): number {
    this.top += bytes;
    return this.top - bytes;
  }

  /** Makes a module's functions callable by the kernels, and returns the table index of the first. */
  link(binary: BinaryModule): number {
    if (!this.linked.has(binary)) {
      const { memory, terms } = this.shared;
      const module = binary.compiled(this.threads > 1);
      this.linked.set(binary, linkKernels(module, this.exports, memory));
      // Workers link the same modules in the same order, and so get the same table.
      if (this.threads > 1) terms.push(module);
    }
    return this.linked.get(binary)!;
  }

  private paceOf(kind: number): Pace {
    if (!this.paces.has(kind)) this.paces.set(kind, new Pace());
    return this.paces.get(kind)!;
  }
}

/** Phones refuse large memories. So this tries with all the room that is wanted, and then with less and less of it. */
export function withRoomGranted<Made>(make: (share: number) => Made): Made {
  for (const share of [1, 1 / 4, 1 / 16]) {
    try {
      return make(share);
    } catch (error) {
      if ((error as BoxgenError).code !== 'out-of-memory') throw error;
    }
  }
  return make(0);
}

/** For problems to share. */
const commonArena = (needed: number, wanted: number): Arena =>
  withRoomGranted((share) => new Arena(Math.max(needed, share * wanted)));

/** Problems share only with others of their size, so that a small one cannot keep much memory alive. */
const SMALL = { largest: MIB, bytes: 32 * MIB };
const MEDIUM = { largest: 64 * MIB, bytes: 512 * MIB };

/** A medium arena while it is being filled, and how many of its problems are alive. */
interface Lease {
  arena: Arena | undefined;
  tenants: number;
}

/** The arenas that are being filled. The small one is never let go, since calls without a problem need it too. */
let small: Arena | undefined;
let medium: Lease | undefined;

// A WeakRef would not do: it keeps its target until the program yields, and so every arena of a long loop.
const departures =
  typeof FinalizationRegistry === 'undefined'
    ? undefined
    : new FinalizationRegistry<Lease>((lease) => {
        lease.tenants--;
        if (lease.tenants === 0) lease.arena = undefined;
      });

function smallArena(bytes: number): Arena {
  if (!small || small.free < bytes) small = commonArena(bytes, SMALL.bytes);
  return small;
}

function mediumArena(tenant: object, bytes: number): Arena {
  if (!medium?.arena || medium.arena.free < bytes) {
    // The registry holds each lease until the program yields, and must not hold a full arena with it.
    if (medium) medium.arena = undefined;
    medium = { arena: commonArena(bytes, MEDIUM.bytes), tenants: 0 };
  }
  medium.tenants++;
  departures?.register(tenant, medium);
  return medium.arena!;
}

/** An arena with room for `bytes`, which may be freed once its tenants have been collected. */
export function arenaWithRoom(tenant: object, bytes: number, threads: number): Arena {
  if (threads > 1 || bytes > MEDIUM.largest) return new Arena(bytes, threads);
  return bytes <= SMALL.largest ? smallArena(bytes) : mediumArena(tenant, bytes);
}

/** More than this would be a waste of a memory that problems share, since nothing in one is reused. */
const LARGEST_SHARED_WORK = MIB / 4;

/** Zeros for work that no problem keeps. Unless they are few, they have a memory of their own, which goes with them. */
export function arenaForWork(wanted: number): { arena: Arena; address: number } {
  const bytes = CACHE_LINE * Math.ceil(wanted / CACHE_LINE);
  const arena = bytes <= LARGEST_SHARED_WORK ? smallArena(bytes) : new Arena(bytes);
  return { arena, address: arena.reserve(bytes) };
}

/** For calls that keep nothing in memory. */
export const anyArena = (): Arena => small ?? smallArena(0);
export const anyExports = (): CoreExports => anyArena().exports;
