// A point held against the solution and its limits. src/core/judge/measure.ts says what the results mean.
import { isInfeasible } from "../core/roles";
import { choose, k } from "../simd/lanes";
import { abs, counted } from "../simd/masks";
import { Pass } from "./pass";
import { Compared, Tally } from "./results";

/** An infinite slope against a bound must count for nothing, which infinity times 0 does not. A NaN stays. */
@inline function finiteSize(slope: v128): v128 { return f64x2.pmin(abs(slope), k(f64.MAX_VALUE)); }

/** How far a variable lies from the bound towards which f falls. */
@inline function roomDownhill(slope: v128, aboveLower: v128, belowUpper: v128): v128 {
  return abs(choose(f64x2.gt(slope, k(0)), aboveLower, belowUpper));
}

/** The variables that are outside by more than their slack. */
export function countInfeasible(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const lower = pass.vector(1);
  const upper = pass.vector(2);
  const slack = pass.vector(3);
  let infeasible = k(0);
  for (let i = 0; i < count; i += 2) {
    infeasible = counted(infeasible, isInfeasible(x.pair(i), lower.pair(i), upper.pair(i), slack.pair(i)));
  }
  pass.addCount(Tally.Total, infeasible);
}

/** Holds each variable to its limits. */
export function compare(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const gradient = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  const xbar = pass.vector(4);
  const radius = pass.vector(5);
  const slopeLimit = pass.vector(6);
  const reach = pass.vector(7);
  const curvature = pass.vector(8);
  let near = k(0);
  let settled = k(0);
  let close = k(0);
  let fall = k(0);
  let rise = k(0);
  let explained = k(0);
  for (let i = 0; i < count; i += 2) {
    const at = x.pair(i);
    const slope = finiteSize(gradient.pair(i));
    const room = roomDownhill(gradient.pair(i), at - lower.pair(i), upper.pair(i) - at);
    const apart = abs(at - xbar.pair(i));
    const step = f64x2.pmin(room, slope / curvature.pair(i));
    const isSettled = v128.or(f64x2.le(slope, slopeLimit.pair(i)), f64x2.le(room, reach.pair(i)));
    near = counted(near, f64x2.le(apart, radius.pair(i)));
    settled = counted(settled, isSettled);
    close = counted(close, v128.or(isSettled, f64x2.le(step, radius.pair(i))));
    fall = fall + slope * f64x2.pmin(step, radius.pair(i));
    rise = rise + slope * f64x2.pmin(room, radius.pair(i));
    explained = explained + slope * f64x2.pmin(room, apart);
  }
  pass.addCount(Compared.Near, near);
  pass.addCount(Compared.Settled, settled);
  pass.addCount(Compared.Close, close);
  pass.add(Compared.Fall, fall);
  pass.add(Compared.Rise, rise);
  pass.add(Compared.ExplainedExcess, explained);
}
