// Random draws and bounds in bulk.
import { choose, k, keep } from "../simd/lanes";
import { Pass } from "./pass";

const TWO_TO_26: f64 = 67108864;
const TWO_TO_53: f64 = 9007199254740992;

@inline function shiftedInto(bits: v128, shift: i32): v128 { return v128.xor(bits, i32x4.shr_u(bits, shift)); }

/** The finaliser of MurmurHash3 (Appleby, public domain). */
@inline function mix(value: v128): v128 {
  const once = i32x4.mul(shiftedInto(value, 16), i32x4.splat(0x85ebca6b));
  const twice = i32x4.mul(shiftedInto(once, 13), i32x4.splat(0xc2b2ae35));
  return shiftedInto(twice, 16);
}

/** low + span * draw, with the draws of src/core/support/random.ts, bit for bit. */
export function draw(pass: Pass, count: i32): void {
  const out = pass.vector(0);
  const low = pass.number(0);
  const span = pass.number(1);
  const from = <i32>pass.numbers[2];
  const firstKey = i32x4.splat(<i32>pass.numbers[3]);
  const secondKey = <i32>pass.numbers[4];
  const thirdKey = <i32>pass.numbers[5];
  // Two lanes make the high bits of two draws, and the other two their low bits.
  const keys = i32x4(secondKey, secondKey, thirdKey, thirdKey);
  let index = i32x4(from, from + 1, from, from + 1);
  for (let i = 0; i < count; i += 2) {
    const bits = mix(i32x4.add(mix(v128.xor(index, firstKey)), keys));
    const highBits = f64x2.convert_low_i32x4_s(i32x4.shr_u(bits, 5));
    const lowBits = f64x2.convert_low_i32x4_s(i32x4.shr_u(v128.shuffle<i32>(bits, bits, 2, 3, 2, 3), 6));
    out.setPair(i, low + (highBits * k(TWO_TO_26) + lowBits) * k(1 / TWO_TO_53) * span);
    index = i32x4.add(index, i32x4.splat(2));
  }
  // The next piece goes on from here.
  pass.numbers[2] = from + count;
}

/** The bounds at one end: xbar where that end is active, and otherwise a gap away. Counts gaps lost to rounding. */
export function placeBounds(pass: Pass, count: i32): void {
  const xbar = pass.vector(0);
  const side = pass.flags(1);
  const gaps = pass.vector(2);
  const bounds = pass.vector(3);
  const sign = pass.number(0);
  const activeSide = i8x16.splat(<i8>pass.numbers[0]);
  let lost = k(0);
  for (let i = 0; i < count; i += 2) {
    const isActive = i8x16.eq(side.pair(i), activeSide);
    const inactive = xbar.pair(i) - sign * gaps.pair(i);
    lost = lost + keep(v128.andnot(f64x2.eq(inactive, xbar.pair(i)), isActive), k(1));
    bounds.setPair(i, choose(isActive, xbar.pair(i), inactive));
  }
  pass.add(0, lost);
}
