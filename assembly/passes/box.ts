// A point and the box.
import { k } from "../simd/lanes";
import { counted } from "../simd/masks";
import { Pass } from "./pass";
import { Tally } from "./results";

/** A NaN in `a` stays. */
@inline export function clamp(a: v128, low: v128, high: v128): v128 { return f64x2.pmin(f64x2.pmax(a, low), high); }

export function project(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const lower = pass.vector(1);
  const upper = pass.vector(2);
  const out = pass.vector(3);
  for (let i = 0; i < count; i += 2) out.setPair(i, clamp(x.pair(i), lower.pair(i), upper.pair(i)));
}

/** The variables that are within their bounds, exactly. */
export function countInside(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const lower = pass.vector(1);
  const upper = pass.vector(2);
  let inside = k(0);
  for (let i = 0; i < count; i += 2) {
    inside = counted(inside, v128.and(f64x2.ge(x.pair(i), lower.pair(i)), f64x2.le(x.pair(i), upper.pair(i))));
  }
  pass.addCount(Tally.Total, inside);
}
