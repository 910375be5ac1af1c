import { choose, firstLane, k, lanes, secondLane } from "./lanes";
import { LN2_HIGH, LN2_LOW } from "./exp";

const TWO_TO_52: f64 = 4503599627370496;

function unusualLog(a: v128): v128 { return lanes(NativeMath.log(firstLane(a)), NativeMath.log(secondLane(a))); }

/** ln a within 2 ulps, as m ln 2 + ln(1 + r) with 1 + r between sqrt(1/2) and sqrt(2). */
@inline export function log(a: v128): v128 {
  const exponent = i64x2.shr_u(i64x2.add(a, i64x2.sub(k(1), k(Math.SQRT1_2))), 52);
  const m = v128.or(exponent, k(TWO_TO_52)) - k(TWO_TO_52 + 1023);
  const r = i64x2.add(i64x2.sub(a, i64x2.shl(exponent, 52)), k(1)) - k(1);

  // ln(1 + r) = 2 atanh(s) = r - s (r - 2 tail), where the tail is s^2/3 + s^4/5 + ...
  const s = r / (k(2) + r);
  const z = s * s;
  const w = z * z;
  const odd = k(1.0 / 3) + w * (k(1.0 / 7) + w * (k(1.0 / 11) + w * (k(1.0 / 15) + w * k(1.0 / 19))));
  const even = k(1.0 / 5) + w * (k(1.0 / 9) + w * (k(1.0 / 13) + w * (k(1.0 / 17) + w * k(1.0 / 21))));
  const tail = z * odd + w * even;
  const result = m * k(LN2_HIGH) + (r - (s * (r - (tail + tail)) - m * k(LN2_LOW)));

  const usual = v128.and(f64x2.ge(a, k(f64.MIN_NORMAL_VALUE)), f64x2.lt(a, k(Infinity)));
  return i64x2.all_true(usual) ? result : choose(usual, result, unusualLog(a));
}
