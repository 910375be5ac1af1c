// Which bounds a point is on, against those that are active at the solution.
// There are no branches on the data, which would be mispredicted half the time.
import { differs, missed, missedDegenerate, spurious, sumBytes } from "../core/roles";
import { Vector } from "../simd/arrays";
import { k } from "../simd/lanes";
import { Registers, unrolled } from "../simd/registers";
import { closeMeasures, measurePair, openMeasures } from "./measures";
import { Flags, Pass, PIECE } from "./pass";
import { Located } from "./results";

/** Registers for the results, which count byte by byte. No piece is long enough to overflow one. */
const found = changetype<Registers>(16);
/** This one holds a mask of the opposite. */
const INSIDE = Located.Outside;

/** A byte for each variable, so that sixteen can be compared with their roles at once. */
const sides = changetype<Flags>(memory.data(PIECE, 16));

/** Few, since no new memory is read while their bytes are compared. */
const AT_ONCE = 128;

/** What else is found while the point is read. A verdict measures it, and so needs no test of its own for the box. */
const enum Also { Inside, FiniteMeasures, Measures }

/** Of the pair at i: 1 on the lower bound and -1 on the upper, in the first byte of each lane. */
@inline function sideAt(
  i: i32, x: Vector, lower: Vector, upper: Vector, onBound: Vector, gradient: Vector, xbar: Vector, also: Also,
): v128 {
  const at = x.pair(i);
  const aboveLower = at - lower.pair(i);
  const aboveUpper = at - upper.pair(i);
  const margin = onBound.pair(i);
  if (also == Also.Inside) {
    found[INSIDE] = v128.and(found[INSIDE], v128.and(f64x2.le(k(0), aboveLower), f64x2.le(aboveUpper, k(0))));
  } else {
    measurePair(aboveLower, aboveUpper, gradient.pair(i), at - xbar.pair(i), also == Also.FiniteMeasures);
  }
  return i32x4.sub(f64x2.le(f64x2.neg(margin), aboveUpper), f64x2.le(aboveLower, margin));
}

/** The first byte of each lane, in the first four. */
@inline function packed(first: v128, second: v128): v128 {
  return i8x16.swizzle(v128.shuffle<i32>(first, second, 0, 2, 4, 6), i32x4.splat(0x0c080400));
}

/** Counts the variables in the bytes that `counted` marks. */
@inline function compare(side: v128, role: v128, counted: v128): void {
  const differing = v128.and(counted, differs(side, role));
  found[Located.Spurious] = i8x16.sub(found[Located.Spurious], spurious(differing, side));
  found[Located.Missed] = i8x16.sub(found[Located.Missed], missed(differing, role));
  found[Located.MissedDegenerate] = i8x16.sub(found[Located.MissedDegenerate], missedDegenerate(differing, role));
}

@inline function locateAnd(pass: Pass, count: i32, also: Also): void {
  const x = pass.vector(0);
  const lower = pass.vector(1);
  const upper = pass.vector(2);
  const onBound = pass.vector(3);
  const roles = pass.flags(4);
  const gradient = pass.vector(5);
  const xbar = pass.vector(6);
  const all = v128.not(k(0));
  found[INSIDE] = all;
  openMeasures();
  for (let result = 0; result < unrolled(3); result++) found[Located.Missed + result] = k(0);

  const bulk = count & ~15;
  for (let from = 0; from < bulk; from += AT_ONCE) {
    const to = min(from + AT_ONCE, bulk);
    for (let i = from; i < to; i += 4) {
      const first = sideAt(i, x, lower, upper, onBound, gradient, xbar, also);
      const second = sideAt(i + 2, x, lower, upper, onBound, gradient, xbar, also);
      sides.setFour(i, packed(first, second));
    }
    for (let i = from; i < to; i += 16) compare(sides.sixteen(i), roles.sixteen(i), all);
  }
  for (let i = bulk; i < count; i += 2) {
    compare(sideAt(i, x, lower, upper, onBound, gradient, xbar, also), roles.pair(i), i64x2.splat(0xff));
  }
  if (also == Also.Inside) pass.add(Located.Outside, v128.andnot(k(1), found[INSIDE]));
  else closeMeasures(pass);
  for (let result = 0; result < unrolled(3); result++) {
    pass.addCount(Located.Missed + result, sumBytes(found[Located.Missed + result]));
  }
}

export function locate(pass: Pass, count: i32): void { locateAnd(pass, count, Also.Inside); }
export function measureFinite(pass: Pass, count: i32): void { locateAnd(pass, count, Also.FiniteMeasures); }
export function measure(pass: Pass, count: i32): void { locateAnd(pass, count, Also.Measures); }
