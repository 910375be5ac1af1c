// Two doubles to a vector. The operators + - * / on v128 come from scripts/compiler/operators.js.

/** A constant in both lanes. */
@inline export function k(value: f64): v128 { return f64x2.splat(value); }
@inline export function sq(a: v128): v128 { return a * a; }
@inline export function sqrt(a: v128): v128 { return f64x2.sqrt(a); }

@inline export function lanes(first: f64, second: f64): v128 { return f64x2.replace_lane(k(first), 1, second); }
@inline export function firstLane(a: v128): f64 { return f64x2.extract_lane(a, 0); }
@inline export function secondLane(a: v128): f64 { return f64x2.extract_lane(a, 1); }
@inline export function sumLanes(a: v128): f64 { return firstLane(a) + secondLane(a); }
@inline export function firstLanes(a: v128, b: v128): v128 { return v128.shuffle<f64>(a, b, 0, 2); }
@inline export function secondLanes(a: v128, b: v128): v128 { return v128.shuffle<f64>(a, b, 1, 3); }

/** The second lane of `earlier` and the first of `later`: a stream of vectors moved on by one entry. */
@inline export function straddle(earlier: v128, later: v128): v128 { return v128.shuffle<f64>(earlier, later, 1, 2); }

/** The numbers i and i + 1. */
@inline export function countFrom(i: i32): v128 { return k(<f64>i) + f64x2(0, 1); }

/** A mask of which of i and i + 1 lie in [from, to). */
@inline export function within(i: i32, from: i32, to: i32): v128 {
  const both = countFrom(i);
  return v128.and(f64x2.ge(both, k(<f64>from)), f64x2.lt(both, k(<f64>to)));
}

/** `a` where the mask is set and 0 elsewhere, even if `a` is NaN there. */
@inline export function keep(mask: v128, a: v128): v128 { return v128.and(mask, a); }
@inline export function less(a: v128, b: v128): v128 { return f64x2.lt(a, b); }
@inline export function choose(mask: v128, a: v128, otherwise: v128): v128 {
  return v128.bitselect(a, otherwise, mask);
}
