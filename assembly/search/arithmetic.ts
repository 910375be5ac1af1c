// Arithmetic on whole vectors, for src/core/minimiser/vectors.ts. An infinite shift marks a variable that is held.
import { Pass } from "../passes/pass";
import { Extreme, Tally } from "../passes/results";
import { choose, k, keep, less, sqrt } from "../simd/lanes";
import { abs, either, equal, larger, positiveOr, unless } from "../simd/masks";

/** origin + factor * direction */
export function along(pass: Pass, count: i32): void {
  const direction = pass.vector(0);
  const origin = pass.vector(1);
  const out = pass.vector(2);
  const factor = pass.number(0);
  for (let i = 0; i < count; i += 2) out.setPair(i, origin.pair(i) + factor * direction.pair(i));
}

export function times(pass: Pass, count: i32): void {
  const a = pass.vector(0);
  const b = pass.vector(1);
  const out = pass.vector(2);
  for (let i = 0; i < count; i += 2) out.setPair(i, a.pair(i) * b.pair(i));
}

/** a / b, or 0 where b is 0. */
export function over(pass: Pass, count: i32): void {
  const a = pass.vector(0);
  const b = pass.vector(1);
  const out = pass.vector(2);
  for (let i = 0; i < count; i += 2) out.setPair(i, unless(equal(b.pair(i), k(0)), a.pair(i) / b.pair(i)));
}

export function root(pass: Pass, count: i32): void {
  const a = pass.vector(0);
  const out = pass.vector(1);
  for (let i = 0; i < count; i += 2) out.setPair(i, sqrt(a.pair(i)));
}

/** The larger of |a| and |b|, or a third number where both are 0. */
export function largerSize(pass: Pass, count: i32): void {
  const a = pass.vector(0);
  const b = pass.vector(1);
  const otherwise = pass.vector(2);
  const out = pass.vector(3);
  for (let i = 0; i < count; i += 2) {
    const size = larger(abs(a.pair(i)), abs(b.pair(i)));
    out.setPair(i, choose(equal(size, k(0)), otherwise.pair(i), size));
  }
}

export function dot(pass: Pass, count: i32): void {
  const a = pass.vector(0);
  const b = pass.vector(1);
  let sum = k(0);
  for (let i = 0; i < count; i += 2) sum = sum + a.pair(i) * b.pair(i);
  pass.add(Tally.Total, sum);
}

export function weightedSquare(pass: Pass, count: i32): void {
  const a = pass.vector(0);
  const weights = pass.vector(1);
  let sum = k(0);
  for (let i = 0; i < count; i += 2) sum = sum + weights.pair(i) * a.pair(i) * a.pair(i);
  pass.add(Tally.Total, sum);
}

/** The largest |a / b| where a is not 0. NaN if any is. */
export function largestRatio(pass: Pass, count: i32): void {
  const a = pass.vector(0);
  const b = pass.vector(1);
  let largest = k(0);
  let broken = k(0);
  for (let i = 0; i < count; i += 2) {
    const ratio = unless(equal(a.pair(i), k(0)), abs(a.pair(i) / b.pair(i)));
    largest = larger(largest, ratio);
    broken = either(broken, f64x2.ne(ratio, ratio));
  }
  pass.raise(Extreme.Largest, either(largest, broken));
}

/** Turns draws from [0, 1) into entries of either sign, from 1 to 2 times the sizes given. */
export function scatter(pass: Pass, count: i32): void {
  const draws = pass.vector(0);
  const sizes = pass.vector(1);
  const out = pass.vector(2);
  for (let i = 0; i < count; i += 2) {
    const twice = k(2) * draws.pair(i);
    out.setPair(i, sizes.pair(i) * choose(less(twice, k(1)), k(-1) - twice, twice));
  }
}

/** a / divisor, or 0 for a variable that is held. */
export function unheld(pass: Pass, count: i32): void {
  const a = pass.vector(0);
  const shift = pass.vector(1);
  const out = pass.vector(2);
  const divisor = pass.number(0);
  for (let i = 0; i < count; i += 2) out.setPair(i, keep(less(shift.pair(i), k(Infinity)), a.pair(i) / divisor));
}

/** Turns H v into (H + diag(shift)) v, with 0 for a variable that is held. */
export function addShift(pass: Pass, count: i32): void {
  const product = pass.vector(0);
  const shift = pass.vector(1);
  const v = pass.vector(2);
  const out = pass.vector(3);
  for (let i = 0; i < count; i += 2) {
    out.setPair(i, keep(less(shift.pair(i), k(Infinity)), product.pair(i) + shift.pair(i) * v.pair(i)));
  }
}

/** The inverse of the shifted diagonal, or 1 where that is 0. */
export function inverseDiagonal(pass: Pass, count: i32): void {
  const sizes = pass.vector(0);
  const shift = pass.vector(1);
  const out = pass.vector(2);
  for (let i = 0; i < count; i += 2) out.setPair(i, k(1) / positiveOr(sizes.pair(i) + abs(shift.pair(i)), k(1)));
}
