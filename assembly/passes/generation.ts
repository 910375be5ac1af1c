// Random draws and bounds in bulk.
import { Vector } from "../simd/arrays";
import { choose, firstLanes, k, keep, secondLanes, sqrt } from "../simd/lanes";
import { cosine, sine, useSmallAngle } from "../simd/trig";
import { Pass, PIECE } from "./pass";
import { Extreme, Tally } from "./results";

const TWO_TO_26: f64 = 67108864;
const TWO_TO_53: f64 = 9007199254740992;

@inline function shiftedInto(bits: v128, shift: i32): v128 { return v128.xor(bits, i32x4.shr_u(bits, shift)); }

/** The finaliser of MurmurHash3 (Appleby, public domain). */
@inline function mix(value: v128): v128 {
  const once = i32x4.mul(shiftedInto(value, 16), i32x4.splat(0x85ebca6b));
  const twice = i32x4.mul(shiftedInto(once, 13), i32x4.splat(0xc2b2ae35));
  return shiftedInto(twice, 16);
}

@inline function firstTwo(bits: v128): v128 { return f64x2.convert_low_i32x4_s(bits); }
@inline function lastTwo(bits: v128): v128 { return firstTwo(v128.shuffle<i32>(bits, bits, 2, 3, 2, 3)); }

/** The draws for the piece in progress. */
const draws = changetype<Vector>(memory.data(8 * PIECE, 16));

/** Those of src/core/support/random.ts, bit for bit. The first four numbers are the first index and the keys. */
function drawPiece(pass: Pass, count: i32): void {
  const from = <i32>pass.numbers[0];
  const firstKey = i32x4.splat(<i32>pass.numbers[1]);
  const secondKey = i32x4.splat(<i32>pass.numbers[2]);
  const thirdKey = i32x4.splat(<i32>pass.numbers[3]);
  let index = i32x4.add(i32x4.splat(from), i32x4(0, 1, 2, 3));
  for (let i = 0; i < count; i += 4) {
    const scrambled = mix(v128.xor(index, firstKey));
    const high = i32x4.shr_u(mix(i32x4.add(scrambled, secondKey)), 5);
    const low = i32x4.shr_u(mix(i32x4.add(scrambled, thirdKey)), 6);
    draws.setPair(i, (firstTwo(high) * k(TWO_TO_26) + firstTwo(low)) * k(1 / TWO_TO_53));
    draws.setPair(i + 2, (lastTwo(high) * k(TWO_TO_26) + lastTwo(low)) * k(1 / TWO_TO_53));
    index = i32x4.add(index, i32x4.splat(4));
  }
  // The next piece goes on from here.
  pass.numbers[0] = from + count;
}

/** low + span * draw */
export function draw(pass: Pass, count: i32): void {
  const out = pass.vector(0);
  const low = pass.number(4);
  const span = pass.number(5);
  drawPiece(pass, count);
  for (let i = 0; i < count; i += 2) out.setPair(i, low + draws.pair(i) * span);
}

/** Adds normal errors, by Box and Muller's method, which makes them in pairs. Stored specs depend on every bit. */
export function disturb(pass: Pass, count: i32): void {
  const numbers = pass.vector(0);
  const out = pass.vector(1);
  const deviation = pass.number(4);
  const isRelative = f64x2.ne(pass.number(5), k(0));
  drawPiece(pass, count);
  for (let i = 0; i < count; i += 2) draws[i] = inline.always(NativeMath.log(1 - draws[i]));
  for (let i = 0; i < count; i += 4) {
    const radii = deviation * sqrt(k(-2) * firstLanes(draws.pair(i), draws.pair(i + 2)));
    useSmallAngle(k(2 * Math.PI) * secondLanes(draws.pair(i), draws.pair(i + 2)));
    const cosines = radii * cosine();
    const sines = radii * sine();
    draws.setPair(i, firstLanes(cosines, sines));
    draws.setPair(i + 2, secondLanes(cosines, sines));
  }
  for (let i = 0; i < count; i += 2) {
    out.setPair(i, numbers.pair(i) + draws.pair(i) * choose(isRelative, numbers.pair(i), k(1)));
  }
}

/**
 * Selection sampling (Knuth's Algorithm S): every set is equally likely, and a larger count keeps all that a smaller
 * one chose. Without branches on the data, which would be mispredicted half the time.
 */
export function sample(pass: Pass, count: i32): void {
  const marks = pass.flags(0);
  const out = pass.flags(1);
  const eligible = <i32>pass.numbers[4];
  const change = <i32>pass.numbers[5] - eligible;
  let left = <i32>pass.numbers[6];
  let needed = <i32>pass.numbers[7];
  drawPiece(pass, count);
  for (let i = 0; i < count; i++) {
    const mark = marks[i];
    const isEligible = <i32>(mark == eligible);
    // The product can round up to `left`.
    const rank = min(<i32>(draws[i] * left), left - 1);
    const isChosen = isEligible & <i32>(rank < needed);
    out[i] = mark + change * isChosen;
    left -= isEligible;
    needed -= isChosen;
  }
  pass.numbers[6] = left;
  pass.numbers[7] = needed;
}

export function maxNorm(pass: Pass, count: i32): void {
  const vector = pass.vector(0);
  let norm = k(0);
  // A mask of all ones is a NaN, and pmax is much quicker than the maximum that would keep one.
  let broken = k(0);
  for (let i = 0; i < count; i += 2) {
    norm = f64x2.pmax(norm, f64x2.abs(vector.pair(i)));
    broken = v128.or(broken, f64x2.ne(vector.pair(i), vector.pair(i)));
  }
  pass.raise(Extreme.Largest, v128.or(norm, broken));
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
  pass.add(Tally.Total, lost);
}
