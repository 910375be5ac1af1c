import { choose, k } from "./lanes";

const TWO_TO_52: f64 = 4503599627370496;
const TWO_TO_54: f64 = 18014398509481984;
const TWO_TO_18: f64 = 262144;
/** Four thirds of the exponent bias, as the high word of a double, lowered to balance the error of the estimate. */
const ESTIMATE_BIAS: f64 = 0x553ef0ff;

/** r times the series of (1 - e)^(-1/3): the error goes from e to about e^4 / 7. */
@inline function refine(a: v128, r: v128): v128 {
  const e = k(1) - (a * r) * (r * r);
  return r + (r * e) * (k(1.0 / 3) + e * (k(2.0 / 9) + e * k(14.0 / 81)));
}

/** For a normal or zero, with `size` = |a|. Works on r = |a|^(-1/3), which needs no division. */
@inline function normalCbrt(a: v128, size: v128): v128 {
  // The high word is nearly a logarithm. Adding 2^52 moves whole numbers to and from a double's low bits.
  const high = v128.or(i64x2.shr_u(size, 32), k(TWO_TO_52)) - k(TWO_TO_52);
  const estimate = i64x2.shl(k(TWO_TO_52 + ESTIMATE_BIAS) - high * k(1.0 / 3), 32);
  const r = refine(size, refine(size, estimate));
  return (a * r) * r;
}

/** The real cube root, within 5 ulps. */
@inline export function cbrt(a: v128): v128 {
  const size = f64x2.abs(a);
  const subnormal = v128.and(f64x2.lt(size, k(f64.MIN_NORMAL_VALUE)), f64x2.ne(size, k(0)));
  const infinite = f64x2.eq(size, k(Infinity));
  if (!v128.any_true(v128.or(subnormal, infinite))) return normalCbrt(a, size);

  const lifted = a * choose(subnormal, k(TWO_TO_54), k(1));
  const root = normalCbrt(lifted, f64x2.abs(lifted)) * choose(subnormal, k(1 / TWO_TO_18), k(1));
  return choose(infinite, a, root);
}
