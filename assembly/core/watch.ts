// Finds where a tile of x lies while it is in the cache anyway. A benchmark asks at every evaluation.
// There are no branches on the data, which would be mispredicted half the time.
import { Vector } from "../simd/arrays";
import { k } from "../simd/lanes";
import { both } from "../simd/masks";
import { Registers } from "../simd/registers";
import { is } from "./operations";
import { differs, isInfeasible, missed, missedDegenerate, spurious, sumBytes } from "./roles";
import { Watch } from "./watch-record";

/** V8 loads a whole block before it compares, and has too few registers for a longer one. */
const BLOCK = 8;
/** Each block adds at most 2 to a byte that counts faults. */
const MOST_AT_ONCE = 126 * BLOCK;
/** The high half of an infinity. Read without a sign, only those of NaNs and of negative numbers are above it. */
const HIGHEST_PLAIN = 0x7ff00000;

/** In an entry of the table, the bits that count faults, and the one that marks a missed degenerate bound. */
const FAULTS: i8 = 3;
const DEGENERATE: i8 = 4;

// The forms of the loop. The last also gives y = x - shift, whose loads and stores then hide behind the arithmetic.
class OneMargin {}
class OwnMargins {}
class Shifting {}

const kept = changetype<Registers>(16);
/** The largest high halves of the distances to the bounds. */
const HIGHEST = 0;
const MARGIN = 1;

/** The sides of the pair that lies `at` this far into a block, in both halves of its lanes. */
@inline function sidesOfTwo<Form>(at: i32, x: Vector, lower: Vector, upper: Vector, more: Vector, y: Vector): v128 {
  const pair = x.pairAhead(at);
  const aboveLower = pair - lower.pairAhead(at);
  const belowUpper = upper.pairAhead(at) - pair;
  const margin = is<Form, OwnMargins>() ? more.pairAhead(at) : kept[MARGIN];
  if (is<Form, Shifting>()) y.setPairAhead(at, pair - more.pairAhead(at));
  kept[HIGHEST] = i32x4.max_u(kept[HIGHEST], i32x4.max_u(aboveLower, belowUpper));
  return i32x4.sub(f64x2.le(belowUpper, margin), f64x2.le(aboveLower, margin));
}

/** Narrowing saturates, and so keeps the signs. */
@inline function sidesOfFour<Form>(at: i32, x: Vector, lower: Vector, upper: Vector, more: Vector, y: Vector): v128 {
  const first = sidesOfTwo<Form>(at, x, lower, upper, more, y);
  return i16x8.narrow_i32x4_s(first, sidesOfTwo<Form>(at + 2, x, lower, upper, more, y));
}

/** In the first eight bytes, and again in the others. */
@inline function sidesOfBlock<Form>(x: Vector, lower: Vector, upper: Vector, more: Vector, y: Vector): v128 {
  const first = sidesOfFour<Form>(0, x, lower, upper, more, y);
  const signs = i16x8.narrow_i32x4_s(first, sidesOfFour<Form>(4, x, lower, upper, more, y));
  return i8x16.min_s(i8x16.narrow_i16x8_s(signs, signs), i8x16.splat(1));
}

/** What is wrong with a variable, at the place 3 role + side + 7. Past its end, that is 0. */
@inline function tableOfFaults(): v128 {
  const role = i8x16(-2, -2, -2, -1, -1, -1, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3);
  const side = i8x16(-1, 0, 1, -1, 0, 1, -1, 0, 1, -1, 0, 1, -1, 0, 1, -1);
  const differing = differs(side, role);
  const faults = i8x16.neg(i8x16.add(spurious(differing, side), missed(differing, role)));
  return v128.or(faults, both(missedDegenerate(differing, role), i8x16.splat(DEGENERATE)));
}

/** The first eight bytes count faults, and the others degenerate bounds. So one look-up serves both. */
@inline function bitsOfHalves(): v128 {
  return v128.shuffle<i64>(i8x16.splat(FAULTS), i8x16.splat(DEGENERATE), 0, 2);
}

@inline function placeInTable(role: v128, side: v128): v128 {
  return i8x16.add(i8x16.add(i8x16.add(role, role), i8x16.add(role, i8x16.splat(7))), side);
}

function countInfeasible(watch: Watch, x: Vector, from: i32, to: i32): void {
  const slacks = watch.slacks;
  for (let i = from; i < to; i += 2) {
    const slack = slacks ? slacks.pair(i) : k(watch.slack);
    const lanes = i64x2.bitmask(isInfeasible(x.pair(i), watch.lower.pair(i), watch.upper.pair(i), slack));
    watch.infeasible += popcnt(i + 1 < to ? lanes : lanes & 1);
  }
}

/** The last block goes on past `to`. It counts nothing there, and a false alarm does no harm. */
function watchRange<Form>(watch: Watch, x: Vector, more: Vector, y: Vector, from: i32, to: i32): void {
  const lower = watch.lower;
  const upper = watch.upper;
  const roles = watch.roles;
  const table = tableOfFaults();
  const halves = bitsOfHalves();
  let counts = k(0);
  let faults = k(0);
  let i = from;
  kept[HIGHEST] = k(0);
  kept[MARGIN] = k(watch.margin);
  do {
    const side = sidesOfBlock<Form>(x.from(i), lower.from(i), upper.from(i), more.from(i), y.from(i));
    counts = i8x16.add_sat_u(counts, faults);
    faults = both(halves, i8x16.swizzle(table, placeInTable(v128.load_splat<u64>(roles + <usize>i), side)));
    i += BLOCK;
  } while (i < to);

  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7);
  const isWithin = i8x16.lt_s(places, i8x16.splat(<i8>(to - i + BLOCK)));
  const sums = sumBytes(i8x16.add_sat_u(counts, both(faults, isWithin)));
  watch.misidentified += i32x4.extract_lane(sums, 0);
  // Only the first to find one writes, or threads would take the cache line from each other.
  if (i32x4.extract_lane(sums, 2) && !watch.original.missesDegenerate) watch.original.missesDegenerate = 1;
  const mayBeOutside = i64x2.bitmask(i32x4.gt_u(kept[HIGHEST], i32x4.splat(HIGHEST_PLAIN))) != 0;
  if (mayBeOutside) countInfeasible(watch, x, from, to);
}

export function watchTile(watch: Watch, x: Vector, from: i32, to: i32): void {
  const margins = watch.margins;
  for (let start = from; start < to; start += MOST_AT_ONCE) {
    const end = min(start + MOST_AT_ONCE, to);
    if (margins) watchRange<OwnMargins>(watch, x, margins, x, start, end);
    else watchRange<OneMargin>(watch, x, x, x, start, end);
  }
}

@inline export function canWatchAndShift(watch: Watch): bool { return watch.isOn != 0 && !watch.margins; }

/** For one tile. It may set y for up to 7 variables past its end. */
@inline export function watchAndShift(watch: Watch, y: Vector, x: Vector, shift: Vector, from: i32, to: i32): void {
  watchRange<Shifting>(watch, x, shift, y, from, to);
}
