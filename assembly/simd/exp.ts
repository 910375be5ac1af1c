import { k } from "./lanes";

/** Adding 1.5 x 2^52 rounds to a whole number and leaves it in the low bits. */
export const ROUNDER: f64 = 6755399441055744;
// ln 2 in two parts. The first has 40 bits, so its product with any exponent is exact.
export const LN2_HIGH: f64 = 0.6931471805601177;
export const LN2_LOW: f64 = -1.7239444525614835e-13;

/** 2^m, for m in the low bits of each lane. */
@inline function powerOfTwo(m: v128): v128 { return i64x2.shl(i32x4.add(m, i32x4.splat(1023)), 52); }

/** e^a within 2 ulps, as 2^m e^r with |r| <= ln(2) / 2. */
@inline export function exp(a: v128): v128 {
  // Beyond these the result is 0 or infinite anyway. In this order pmin and pmax let NaN through.
  const clamped = f64x2.pmin(f64x2.pmax(a, k(-746)), k(710));
  const rounded = clamped * k(Math.LOG2E) + k(ROUNDER);
  const m = rounded - k(ROUNDER);
  const r = clamped - m * k(LN2_HIGH) - m * k(LN2_LOW);
  const z = r * r;

  // (e^r - 1 - r) / r^2, interpolated at Chebyshev points; in two halves, for a shorter chain of dependent steps.
  const even = k(0.5000000000000001) + z * (k(0.041666666666624136) + z * (k(0.001388888891720967)
    + z * (k(2.4801521302241082e-5) + z * k(2.7620085455018414e-7))));
  const odd = k(0.16666666666666669) + z * (k(0.008333333333330063) + z * (k(0.00019841269863050506)
    + z * (k(2.7557268464831627e-6) + z * k(2.510038319586702e-8))));

  // Two factors, because 2^m itself may overflow or be subnormal.
  const half = i32x4.shr_s(rounded, 1);
  return (k(1) + (r + z * (even + r * odd))) * powerOfTwo(half) * powerOfTwo(i32x4.sub(rounded, half));
}
