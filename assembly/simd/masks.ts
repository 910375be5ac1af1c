// Small helpers for loops that decide by masks and never by branches.
import { choose, k, less } from "./lanes";

@inline export function abs(a: v128): v128 { return f64x2.abs(a); }
/** A NaN in `b` is passed over. */
@inline export function larger(a: v128, b: v128): v128 { return f64x2.pmax(a, b); }
@inline export function smaller(a: v128, b: v128): v128 { return f64x2.pmin(a, b); }

@inline export function equal(a: v128, b: v128): v128 { return f64x2.eq(a, b); }
@inline export function both(a: v128, b: v128): v128 { return v128.and(a, b); }
@inline export function either(a: v128, b: v128): v128 { return v128.or(a, b); }
@inline export function unless(mask: v128, a: v128): v128 { return v128.andnot(a, mask); }

/** `a` where it is above 0. */
@inline export function positiveOr(a: v128, otherwise: v128): v128 { return choose(less(k(0), a), a, otherwise); }

/** A count, raised by one in each lane where the mask is set. */
@inline export function counted(count: v128, mask: v128): v128 { return i64x2.sub(count, mask); }

/** Whether the slope presses x against a bound. */
@inline export function isPressed(x: v128, slope: v128, lower: v128, upper: v128): v128 {
  return either(both(equal(x, lower), less(k(0), slope)), both(equal(x, upper), less(slope, k(0))));
}
