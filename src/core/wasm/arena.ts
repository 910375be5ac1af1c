// Hosts allow few live memories (about 125 in Chromium), so problems share them unless they are large. Nothing is
// freed or reused: the garbage collector takes a memory with its last problem, and untouched pages cost nothing.
import type { CoreExports } from './exports.js';
import { instantiate, type HostCall } from './module.js';

const MIB = 1024 * 1024;
/** Room for the kernels' static data. */
const STATIC_BYTES = 2 * MIB;
/** The most that one problem can have of WebAssembly's 4 GiB. */
export const MAX_BYTES = 4000 * MIB;

export class Arena {
  readonly exports: CoreExports;
  readonly buffer: ArrayBuffer;
  /** The user's base of the call in progress. */
  host: HostCall | undefined;
  private readonly memory: WebAssembly.Memory;
  private readonly linked = new WeakMap<WebAssembly.Module, number>();
  private top = STATIC_BYTES;

  constructor(bytes: number) {
    const { exports, memory } = instantiate(STATIC_BYTES + bytes, (op, x, v, out) =>
      this.host!(op, x, v, out),
    );
    if (exports.heapBase() + exports.jobBytes() > STATIC_BYTES)
      throw new Error('The static data of the kernels has outgrown STATIC_BYTES.');
    this.exports = exports;
    this.memory = memory;
    this.buffer = memory.buffer;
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
  link(module: WebAssembly.Module): number {
    if (!this.linked.has(module)) {
      const { table } = this.exports;
      const imports = {
        env: { memory: this.memory },
        core: this.exports as unknown as WebAssembly.ModuleImports,
      };
      const functions = Object.values(new WebAssembly.Instance(module, imports).exports);
      const first = table.grow(functions.length);
      functions.forEach((kernel, k) => table.set(first + k, kernel));
      this.linked.set(module, first);
    }
    return this.linked.get(module)!;
  }
}

/** Problems share only with others of their size, so that a small one cannot keep much memory alive. */
const shared: { largest: number; bytes: number; current?: Arena }[] = [
  { largest: MIB, bytes: 32 * MIB },
  { largest: 64 * MIB, bytes: 512 * MIB },
];

export function arenaWithRoom(bytes: number): Arena {
  const sizeClass = shared.find(({ largest }) => bytes <= largest);
  if (!sizeClass) return new Arena(bytes);
  if (!sizeClass.current || sizeClass.current.free < bytes) sizeClass.current = new Arena(sizeClass.bytes);
  return sizeClass.current;
}

/** For calls that keep nothing in memory. */
export function anyExports(): CoreExports {
  return (shared[0].current ?? arenaWithRoom(0)).exports;
}
