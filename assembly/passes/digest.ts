// A number that stands for the bits of a vector, by which a benchmark knows a point again.
// The round and its two primes are those of Yann Collet's XXH64.
import { Vector } from "../simd/arrays";
import { Pass } from "./pass";
import { Digested } from "./results";

const FIRST_PRIME: u64 = (<u64>0x9e3779b1 << 32) | 0x85ebca87;
const SECOND_PRIME: u64 = (<u64>0xc2b2ae3d << 32) | 0x27d4eb4f;
/** A double holds the other 53. */
const BITS_DROPPED: u64 = 11;

@inline function mixed(state: u64, bits: u64): u64 { return rotl<u64>(state + bits * SECOND_PRIME, 31) * FIRST_PRIME; }
@inline function bitsAt(x: Vector, i: i32): u64 { return load<u64>(x.address(i)); }

/** Each piece goes on from the digest of those before it. Four chains keep the multiplier busy. */
export function digest(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  let first = <u64>pass.results[2 * Digested.Digest];
  let second = FIRST_PRIME;
  let third = SECOND_PRIME;
  let fourth = FIRST_PRIME + SECOND_PRIME;
  const bulk = count & ~3;
  for (let i = 0; i < bulk; i += 4) {
    first = mixed(first, bitsAt(x, i));
    second = mixed(second, bitsAt(x, i + 1));
    third = mixed(third, bitsAt(x, i + 2));
    fourth = mixed(fourth, bitsAt(x, i + 3));
  }
  for (let i = bulk; i < count; i++) first = mixed(first, bitsAt(x, i));
  const whole = mixed(mixed(mixed(first, second), third), fourth);
  pass.results[2 * Digested.Digest] = <f64>(whole >>> BITS_DROPPED);
}
