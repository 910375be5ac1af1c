// Compiles WebAssembly from bytes, for a memory of one thread or for one that threads share.
import { BoxgenError } from '../support/errors.js';

/** A module with one function that returns a v128. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

/** The import of env.memory, as far as the flag that says that it has a maximum and is not shared. */
const MEMORY_IMPORT = [...'\x03env\x06memory\x02\x01'].map((character) => character.charCodeAt(0));
const SHARED_WITH_MAXIMUM = 3;

type Bytes = Uint8Array<ArrayBuffer>;

function compile(bytes: () => Bytes): WebAssembly.Module {
  if (typeof WebAssembly === 'undefined') {
    throw new BoxgenError(
      'no-webassembly',
      'boxgen needs WebAssembly, which this host lacks or has turned off.',
    );
  }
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

/** The kernels use no atomic instruction, so this one flag is all that differs. */
function withSharedMemory(bytes: Bytes): Bytes {
  const start = bytes.findIndex((_, at) => MEMORY_IMPORT.every((byte, k) => bytes[at + k] === byte));
  const copy = bytes.slice();
  copy[start + MEMORY_IMPORT.length - 1] = SHARED_WITH_MAXIMUM;
  return copy;
}

export class BinaryModule {
  /** May be set from outside, for hosts that forbid compiling. */
  plain: WebAssembly.Module | undefined;
  private shared: WebAssembly.Module | undefined;
  private readonly bytes: () => Bytes;

  constructor(bytes: () => Bytes) {
    this.bytes = bytes;
  }

  compiled(forThreads: boolean): WebAssembly.Module {
    if (forThreads) return (this.shared ??= compile(() => withSharedMemory(this.bytes())));
    return (this.plain ??= compile(this.bytes));
  }
}
