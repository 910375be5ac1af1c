import base64Pieces from '#binary';
import { BoxgenError, fieldError } from '../support/errors.js';
import { show } from '../support/wording.js';
import type { CoreExports, Op } from './exports.js';

/** A module with one function that returns a v128. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

let compiled: WebAssembly.Module | undefined;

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
  compiled = module;
}

/** By the host's own decoder where it has one: the loop would take a third of the start-up time. */
function decodePiece(piece: string): Uint8Array {
  const native =
    (Uint8Array as { fromBase64?(text: string): Uint8Array }).fromBase64?.(piece) ??
    (globalThis as Partial<typeof globalThis>).Buffer?.from(piece, 'base64');
  if (native) return native;
  const text = atob(piece);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function decode(): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array((3 * base64Pieces.length * base64Pieces[0].length) / 4);
  let length = 0;
  for (const piece of base64Pieces) {
    const decoded = decodePiece(piece);
    bytes.set(decoded, length);
    length += decoded.length;
  }
  return bytes.subarray(0, length);
}

export function compileBytes(bytes: () => Uint8Array<ArrayBuffer>): WebAssembly.Module {
  if (typeof WebAssembly === 'undefined')
    throw new BoxgenError(
      'no-webassembly',
      'boxgen needs WebAssembly, which this host lacks or has turned off.',
    );
  try {
    return new WebAssembly.Module(bytes());
  } catch (cause) {
    const message = WebAssembly.validate(Uint8Array.from(SIMD_PROBE))
      ? `This host refused to compile WebAssembly from bytes (${(cause as Error).message}). Allow 'wasm-unsafe-eval' in the content ` +
        'security policy, or load boxgen/boxgen.wasm as the host permits and pass the module to setWasmModule(). ' +
        'That serves the catalogue; a formula has to be compiled.'
      : 'boxgen needs WebAssembly SIMD, which this host lacks. Node 20, Chrome 91, Firefox 89, Safari 16.4 and later have it.';
    throw new BoxgenError('no-webassembly', message, { cause });
  }
}

const PAGE_BYTES = 65536;

function whyNoMemory(pages: number): string {
  const refusal = `The host would not reserve ${Math.ceil(pages / 16)} MiB of WebAssembly memory.`;
  const underLimit =
    'Under a limit on address space (ulimit -v), set NODE_OPTIONS=--disable-wasm-trap-handler: ' +
    'without it, Node reserves about 10 GB of addresses for each memory.';
  return `${refusal} ${underLimit} Otherwise use a smaller n, or keep fewer large problems alive.`;
}

/** Evaluates a user's base for the kernels. The arguments are addresses, negative from 2 GiB on. */
export type HostCall = (op: Op, x: number, v: number, out: number) => number;

/** An instance with a memory that never grows, so that no view of it is ever detached. */
export function instantiate(
  bytes: number,
  evaluate: HostCall,
): { exports: CoreExports; memory: WebAssembly.Memory } {
  compiled ??= compileBytes(decode);
  const pages = Math.ceil(bytes / PAGE_BYTES);
  let memory: WebAssembly.Memory;
  try {
    memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (cause) {
    throw new BoxgenError('out-of-memory', whyNoMemory(pages), { cause });
  }
  const instance = new WebAssembly.Instance(compiled, { env: { memory }, host: { evaluate } });
  return { exports: instance.exports as unknown as CoreExports, memory };
}
