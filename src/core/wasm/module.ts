import { instantiateSync } from '@assemblyscript/loader';
import hexPieces, { BUILD_SECTION } from '#binary';
import { BoxgenError, fieldError } from '../support/errors.js';
import { VERSION } from '../support/version.js';
import { show } from '../support/wording.js';
import { BinaryModule } from './binary-module.js';
import type { CoreExports, Host } from './exports.js';

/** The kernels. */
export const core = new BinaryModule(decode);

/**
 * Uses a module compiled from the shipped `boxgen/boxgen.wasm`, for hosts that forbid compiling bytes.
 * Call it before the first `generate`.
 */
export function setWasmModule(module: object): void {
  if (typeof WebAssembly === 'undefined' || !(module instanceof WebAssembly.Module)) {
    throw fieldError('module', `must be a WebAssembly.Module, but is ${show(module)}.`, 'invalid-argument');
  }
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === 'openJob')) {
    throw fieldError(
      'module',
      'must be compiled from boxgen/boxgen.wasm, but is some other module.',
      'invalid-argument',
    );
  }
  // Another build lays its memory out differently, and would give wrong numbers without any error.
  if (WebAssembly.Module.customSections(module, BUILD_SECTION).length === 0) {
    throw fieldError(
      'module',
      `is from another build of boxgen. Use the boxgen/boxgen.wasm of this one, version ${VERSION}, unchanged.`,
      'invalid-argument',
    );
  }
  core.plain = module;
}

/** The codes of 0 to 9 and of a to f end in the digit, or in 9 less than it. */
function digitAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return (code & 15) + 9 * (code >> 6);
}

/** By the host's own decoder where it has one: the loop would take a third of the start-up time. */
function decodePiece(piece: string): Uint8Array {
  const native =
    (Uint8Array as { fromHex?(text: string): Uint8Array }).fromHex?.(piece) ??
    (globalThis as Partial<typeof globalThis>).Buffer?.from(piece, 'hex');
  if (native) return native;
  const bytes = new Uint8Array(piece.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 16 * digitAt(piece, 2 * i) + digitAt(piece, 2 * i + 1);
  return bytes;
}

function decode(): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array((hexPieces.length * hexPieces[0].length) / 2);
  let length = 0;
  for (const piece of hexPieces) {
    const decoded = decodePiece(piece);
    bytes.set(decoded, length);
    length += decoded.length;
  }
  return bytes.subarray(0, length);
}

const PAGE_BYTES = 65536;

/** Node reserves as many addresses for one page as for any size, so only a lack of addresses refuses that too. */
function lacksAddresses(): boolean {
  try {
    new WebAssembly.Memory({ initial: 1 });
    return false;
  } catch {
    return 'process' in globalThis;
  }
}

function whyNoMemory(pages: number): string {
  const refusal = `The host would not reserve ${Math.ceil(pages / 16)} MiB of WebAssembly memory.`;
  const advice = `${refusal} Use a smaller n, or keep fewer large problems alive.`;
  const underLimit =
    'Under a limit on address space (ulimit -v), set NODE_OPTIONS=--disable-wasm-trap-handler: ' +
    'without it, Node reserves about 10 GB of addresses for each memory.';
  return lacksAddresses() ? `${advice} ${underLimit}` : advice;
}

/** An instance with a memory that never grows, so that no view of it is ever detached. */
export function instantiate(
  bytes: number,
  shared: boolean,
  host: Host,
): { exports: CoreExports; memory: WebAssembly.Memory } {
  const compiled = core.compiled(shared);
  const pages = Math.ceil(bytes / PAGE_BYTES);
  let memory: WebAssembly.Memory;
  try {
    memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  } catch (cause) {
    throw new BoxgenError('out-of-memory', whyNoMemory(pages), { cause });
  }
  // The loader's own `exports` wrap each function in one that allocates, so the instance's are used.
  const { instance } = instantiateSync(compiled, { env: { memory }, host: { ...host } });
  return { exports: instance.exports as unknown as CoreExports, memory };
}
