// A point against the box and the solution's active set. Sides and roles are bytes, so sixteen are compared at once.
// A side is 1 on the lower bound, -1 on the upper, and otherwise 0.
import { k } from "../simd/lanes";
import { both, either, unless } from "../simd/masks";

/** A variable's role is its side at xbar, times Binding if its multiplier is above 0; or else Fixed. */
export const enum Role { Binding = 2, Fixed = 3 }

@inline function hasStrength(role: v128, strength: i8): v128 {
  return i8x16.eq(i8x16.abs(role), i8x16.splat(strength));
}

/** Whether it is on another side than at xbar. A fixed variable is on both of its bounds, and so never is. */
@inline export function differs(side: v128, role: v128): v128 {
  const expected = i8x16.min_s(i8x16.max_s(role, i8x16.splat(-1)), i8x16.splat(1));
  return v128.not(either(i8x16.eq(side, expected), hasStrength(role, <i8>Role.Fixed)));
}

// Of the variables that differ.
@inline export function spurious(differing: v128, side: v128): v128 { return unless(i8x16.eq(side, k(0)), differing); }
@inline export function missed(differing: v128, role: v128): v128 {
  return both(differing, hasStrength(role, <i8>Role.Binding));
}
@inline export function missedDegenerate(differing: v128, role: v128): v128 {
  return both(differing, hasStrength(role, 1));
}

/** The sum of the bytes of each lane. */
@inline export function sumBytes(bytes: v128): v128 {
  const quarters = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(bytes));
  return i64x2.shr_u(i64x2.add(quarters, i64x2.shl(quarters, 32)), 32);
}

/** Whether x is outside by more than its slack, or is no finite number. */
@inline export function isInfeasible(x: v128, lower: v128, upper: v128, slack: v128): v128 {
  const least = f64x2.neg(slack);
  return v128.not(both(f64x2.ge(x - lower, least), f64x2.ge(upper - x, least)));
}
