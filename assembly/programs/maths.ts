// The functions that compiled terms import. src/core/formula/kernels/values.ts names them.
import { Vector } from "../simd/arrays";
import { exp } from "../simd/exp";
import { firstLane, k, lanes, secondLane } from "../simd/lanes";
import { log } from "../simd/log";
import { cosine, sine, useAngle } from "../simd/trig";

/** The shifts that keep exponentials in range are nearly always 0. */
export function vectorExp(a: v128): v128 { return v128.any_true(f64x2.ne(a, k(0))) ? exp(a) : k(1); }
export function vectorLog(a: v128): v128 { return log(a); }

/** Also leaves the cosine in memory, since a function returns one value only. */
export function vectorSin(a: v128, cosineOut: Vector): v128 {
  useAngle(a);
  cosineOut.setPair(0, cosine());
  return sine();
}

export function scalarAtan(a: f64): f64 { return NativeMath.atan(a); }
export function scalarTanh(a: f64): f64 { return NativeMath.tanh(a); }
export function scalarPow(a: f64, b: f64): f64 { return NativeMath.pow(a, b); }

export function vectorAtan(a: v128): v128 { return lanes(scalarAtan(firstLane(a)), scalarAtan(secondLane(a))); }
export function vectorTanh(a: v128): v128 { return lanes(scalarTanh(firstLane(a)), scalarTanh(secondLane(a))); }

export function vectorPow(a: v128, b: v128): v128 {
  return lanes(scalarPow(firstLane(a), firstLane(b)), scalarPow(secondLane(a), secondLane(b)));
}
