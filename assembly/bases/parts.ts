// Pieces that several formulas share. p and q are slots, holding the variables a and b.
import { Ends, k, size, sq, sqrt, Sum, x } from "../formula";

/** weight (a - 1)^2 */
@inline export function distanceFromOne<O>(f: Sum<O>, p: i32, weight: f64 = 1): void {
  const r = x[p] - k(1);
  f.single(p, weight == 1 ? r * r : k(weight) * r * r, k(2 * weight) * r, k(2 * weight));
}

/** Rosenbrock's curved valley: weight (b - a^2)^2 */
@inline export function valley<O>(f: Sum<O>, p: i32, q: i32, weight: f64): void {
  const a = x[p];
  const r = x[q] - a * a;
  const mixed = k(-4 * weight) * a;
  f.add(k(weight) * r * r);
  f.d(p, mixed * r);
  f.d(q, k(2 * weight) * r);
  f.dd(p, p, k(8 * weight) * (a * a) - k(4 * weight) * r);
  f.dd(q, p, mixed);
  f.dd(q, q, k(2 * weight));
}

/** The valley where both variables are the first one. */
export function valleyOfFirst(f: Ends, weight: f64): void {
  const a = f.x[0];
  const r = a * a - a;
  const slope = 2 * a - 1;
  f.single(0, weight * r * r, 2 * weight * r * slope, 2 * weight * (slope * slope + 2 * r));
}

/** Engvall's function: (a^2 + b^2)^2 - 4 a + 3 */
@inline export function engvall<O>(f: Sum<O>, p: i32, q: i32): void {
  const a = x[p];
  const b = x[q];
  const s = a * a + b * b;
  // As a sum of squares, which does not cancel near (1, 0).
  f.add(sq(s - k(1)) + k(2) * (sq(a - k(1)) + b * b));
  f.d(p, k(4) * s * a - k(4));
  f.d(q, k(4) * s * b);
  f.dd(p, p, k(4) * s + k(8) * (a * a));
  f.dd(q, p, k(8) * b * a);
  f.dd(q, q, k(4) * s + k(8) * (b * b));
}

/** stiffness (a - b)^2 / 2 */
@inline export function spring<O>(f: Sum<O>, p: i32, q: i32, stiffness: v128): void {
  const r = x[p] - x[q];
  const force = stiffness * r;
  f.difference(p, q, k(0.5) * force * r, force, stiffness);
}

/** The distance between the nodes of a grid on the unit square. */
@inline export function spacing(): v128 { return k(1) / (sqrt(size()) + k(1)); }

/** The work vectors of the banded quadratic. Term t reads entry t + 1 of each, since the terms start at -1. */
export const enum RotationTable { OuterCosine, OuterSine, InnerCosine, InnerSine, HalfFirst, HalfSecond }
