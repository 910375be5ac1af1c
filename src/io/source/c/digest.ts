// SHA-256, in Node and in browsers. Node's own is used where it can be had, since a header is hashed whole.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';

interface Digest {
  add(data: string | Float64Array | Int32Array): void;
  hex(): string;
}

export function createDigest(): Digest {
  const native = globalThis.process?.getBuiltinModule?.('node:crypto').createHash('sha256');
  if (native) return { add: (data) => native.update(data), hex: () => native.digest('hex') };

  const hash = sha256.create();
  return {
    add: (data) =>
      hash.update(
        typeof data === 'string'
          ? utf8ToBytes(data)
          : new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
      ),
    hex: () => bytesToHex(hash.digest()),
  };
}
