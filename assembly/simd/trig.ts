// Sine and cosine within 3 ulps. Formulas nearly always need both, so one reduction serves the two.
import { ROUNDER } from "./exp";
import { choose, firstLane, k, lanes, secondLane, sq, sqrt } from "./lanes";
import { Register } from "./registers";

// pi/2 in four parts. The first three have 27 bits, so their products with a quotient below 2^26 are exact.
const HALF_PI_1: f64 = 1.570796325802803;
const HALF_PI_2: f64 = 9.920935739593517e-10;
const HALF_PI_3: f64 = 5.721188709663575e-18;
const HALF_PI_4: f64 = 1.6446256936324258e-26;
export const LARGEST_REDUCED: f64 = 1e8;

// Larger angles need pi to hundreds of digits, which the standard library has.
function wideSine(a: v128): v128 { return lanes(NativeMath.sin(firstLane(a)), NativeMath.sin(secondLane(a))); }
function wideCosine(a: v128): v128 { return lanes(NativeMath.cos(firstLane(a)), NativeMath.cos(secondLane(a))); }

/** The nearest whole number of quarter turns, plus ROUNDER, so that its last bits count them. */
@inline function quarterTurnsIn(a: v128): v128 { return a * k(2 / Math.PI) + k(ROUNDER); }

/** The rest of an angle up to LARGEST_REDUCED, which is at most pi/4 either way. */
@inline function restOf(a: v128, rounded: v128): v128 {
  const quarters = rounded - k(ROUNDER);
  return a - quarters * k(HALF_PI_1) - quarters * k(HALF_PI_2) - quarters * k(HALF_PI_3) - quarters * k(HALF_PI_4);
}

// (sin r - r) / r^3 and (cos r - 1 + r^2 / 2) / r^4 on |r| <= pi/4, interpolated at Chebyshev points, with z = r^2.
// Estrin's grouping, because the chain of dependent steps is what takes the time.
@inline function sineOfRest(r: v128, z: v128, z2: v128, z4: v128): v128 {
  return r + r * z * (k(-0.16666666666666666) + z * k(0.008333333333330946)
    + (z2 * (k(-0.0001984126983675497) + z * k(2.755731610068303e-6))
      + z4 * (k(-2.5051131455427946e-8) + z * k(1.591810123027412e-10))));
}

@inline function cosineOfRest(z: v128, z2: v128, z4: v128): v128 {
  return k(1) - k(0.5) * z + z2 * (k(0.041666666666666664) + z * k(-0.0013888888888887395)
    + (z2 * (k(2.4801587298763433e-5) + z * k(-2.7557317270560326e-7))
      + z4 * (k(2.0876146024689747e-9) + z * k(-1.1382614868556325e-11))));
}

/** Sets the angle, up to LARGEST_REDUCED, that `sine` and `cosine` refer to. */
@inline export function useSmallAngle(a: v128): void {
  const rounded = quarterTurnsIn(a);
  const r = restOf(a, rounded);
  const z = r * r;
  const z2 = z * z;
  const z4 = z2 * z2;
  const sinR = sineOfRest(r, z, z2, z4);
  const cosR = cosineOfRest(z, z2, z4);

  // An odd quarter turn swaps the two; the next bit up sets the signs.
  const oddBit = i64x2.shl(rounded, 63);
  const odd = f64x2.lt(v128.or(oddBit, k(1)), k(0));
  const halfTurn = i64x2.shl(i64x2.shr_u(rounded, 1), 63);
  const swap = v128.and(odd, v128.xor(sinR, cosR));
  Register.sine = v128.xor(v128.xor(sinR, swap), halfTurn);
  Register.cosine = v128.xor(v128.xor(cosR, swap), v128.xor(halfTurn, oddBit));
}

/** The same for an angle of any size. */
@inline export function useAngle(a: v128): void {
  useSmallAngle(a);
  const wide = f64x2.gt(f64x2.abs(a), k(LARGEST_REDUCED));
  if (v128.any_true(wide)) {
    Register.sine = choose(wide, wideSine(a), Register.sine);
    Register.cosine = choose(wide, wideCosine(a), Register.cosine);
  }
}

@inline export function sine(): v128 { return Register.sine; }
@inline export function cosine(): v128 { return Register.cosine; }

/** The sine of what is left of an angle, up to LARGEST_REDUCED, beyond its quarter turns. */
@inline export function sineBeyondQuarters(a: v128): v128 {
  const r = restOf(a, quarterTurnsIn(a));
  const z = r * r;
  const z2 = z * z;
  return sineOfRest(r, z, z2, z2 * z2);
}

/**
 * Sets the angle that `sineCosine` and `cosineSquared` refer to. Their period is pi, which spares the signs, and a root
 * takes the place of the second polynomial.
 * @param sinR the result of `sineBeyondQuarters`
 */
@inline export function useHalfTurns(a: v128, sinR: v128): void {
  const sinSquared = sq(sinR);
  // At least a half, so nothing cancels.
  const cosSquared = k(1) - sinSquared;

  const oddBit = i64x2.shl(quarterTurnsIn(a), 63);
  const odd = f64x2.lt(v128.or(oddBit, k(1)), k(0));
  Register.sineCosine = v128.xor(sinR * sqrt(cosSquared), oddBit);
  Register.cosineSquared = choose(odd, sinSquared, cosSquared);
}

/** The same for an angle of any size. */
@inline export function useAnyHalfTurns(a: v128, sinR: v128): void {
  useHalfTurns(a, sinR);
  const wide = f64x2.gt(f64x2.abs(a), k(LARGEST_REDUCED));
  if (v128.any_true(wide)) {
    const cosA = wideCosine(a);
    Register.sineCosine = choose(wide, wideSine(a) * cosA, Register.sineCosine);
    Register.cosineSquared = choose(wide, sq(cosA), Register.cosineSquared);
  }
}

@inline export function sineCosine(): v128 { return Register.sineCosine; }
@inline export function cosineSquared(): v128 { return Register.cosineSquared; }

export function scalarSin(a: f64): f64 {
  useAngle(k(a));
  return firstLane(sine());
}

export function scalarCos(a: f64): f64 {
  useAngle(k(a));
  return firstLane(cosine());
}
