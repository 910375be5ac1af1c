// Stored specs depend on every bit of this file: a change here changes users' problems.

/** The draw for each index, in [0, 1). Draws are hashed, not sequential, so that none depends on which others are used. */
export type Stream = (index: number) => number;

/** The finaliser of MurmurHash3 (Appleby, public domain): a bijection of 32-bit integers. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

const TWO_TO_26 = 67108864;
const TWO_TO_32 = 4294967296;
const TWO_TO_53 = 9007199254740992;

function key(seed: number, name: string, salt: number): number {
  let bits = mix(mix(salt ^ seed) + Math.floor(seed / TWO_TO_32));
  for (let i = 0; i < name.length; i++) bits = mix(bits + name.charCodeAt(i));
  return bits;
}

export type StreamKeys = readonly number[];

export const keysOf = (seed: number, name: string): StreamKeys =>
  [0x243f6a88, 0x13198a2e, 0x03707344].map((salt) => key(seed, name, salt));

/** assembly/passes/generation.ts makes the same draws in bulk. */
export function stream(seed: number, name: string): Stream {
  const [first, second, third] = keysOf(seed, name);
  return (index) => {
    const scrambled = mix(index ^ first);
    return (
      ((mix((scrambled + second) | 0) >>> 5) * TWO_TO_26 + (mix((scrambled + third) | 0) >>> 6)) / TWO_TO_53
    );
  };
}
