// A point held against the solution and its limits. src/core/judge/passes.ts says what the results mean.
import { choose, k } from "../simd/lanes";
import { clamp } from "./box";
import { locate } from "./locate";
import { Pass } from "./pass";
import { Compared, Measured, Tally } from "./results";

@inline function abs(a: v128): v128 { return f64x2.abs(a); }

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
    const least = f64x2.neg(slack.pair(i));
    const feasible = v128.and(f64x2.ge(x.pair(i) - lower.pair(i), least), f64x2.ge(upper.pair(i) - x.pair(i), least));
    infeasible = i64x2.sub(infeasible, v128.not(feasible));
  }
  pass.addCount(Tally.Total, infeasible);
}

/** The quick form gives the same result where all numbers are finite. */
@inline function larger(a: v128, b: v128, isFinite: bool): v128 {
  return isFinite ? f64x2.pmax(a, b) : f64x2.max(a, b);
}

/** Its operands and results follow those of `locate`, which it runs too, while they are in the cache. */
@inline function measureAs(pass: Pass, count: i32, isFinite: bool): void {
  const x = pass.vector(0);
  const lower = pass.vector(1);
  const upper = pass.vector(2);
  const gradient = pass.vector(5);
  const xbar = pass.vector(6);
  let projectedGradient = k(0);
  let distance = k(0);
  let infeasibility = k(0);
  let explainedGap = k(0);
  for (let i = 0; i < count; i += 2) {
    const at = x.pair(i);
    const slope = gradient.pair(i);
    const aboveLower = at - lower.pair(i);
    const aboveUpper = at - upper.pair(i);
    const apart = abs(at - xbar.pair(i));
    const beyond = larger(f64x2.neg(aboveLower), aboveUpper, isFinite);
    const outside = isFinite ? beyond : choose(f64x2.lt(abs(at), k(Infinity)), beyond, abs(at));
    // This is x - project(x - slope), written so that a small slope is not lost beside a large x.
    const step = isFinite ? clamp(slope, aboveUpper, aboveLower) : f64x2.min(f64x2.max(slope, aboveUpper), aboveLower);
    const way = f64x2.pmin(apart, roomDownhill(slope, aboveLower, aboveUpper));
    projectedGradient = larger(projectedGradient, abs(step), isFinite);
    distance = larger(distance, apart, isFinite);
    infeasibility = larger(infeasibility, outside, isFinite);
    explainedGap = explainedGap + (isFinite ? abs(slope) : finiteSize(slope)) * way;
  }
  pass.raise(Measured.ProjectedGradientNorm, projectedGradient);
  pass.raise(Measured.Distance, distance);
  pass.raise(Measured.Infeasibility, infeasibility);
  pass.add(Measured.ExplainedGap, explainedGap);
  locate(pass, count);
}

export function measure(pass: Pass, count: i32): void { measureAs(pass, count, false); }
export function measureFinite(pass: Pass, count: i32): void { measureAs(pass, count, true); }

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
  for (let i = 0; i < count; i += 2) {
    const at = x.pair(i);
    const slope = finiteSize(gradient.pair(i));
    const room = roomDownhill(gradient.pair(i), at - lower.pair(i), upper.pair(i) - at);
    const step = f64x2.pmin(room, slope / curvature.pair(i));
    const isSettled = v128.or(f64x2.le(slope, slopeLimit.pair(i)), f64x2.le(room, reach.pair(i)));
    near = i64x2.sub(near, f64x2.le(abs(at - xbar.pair(i)), radius.pair(i)));
    settled = i64x2.sub(settled, isSettled);
    close = i64x2.sub(close, v128.or(isSettled, f64x2.le(step, radius.pair(i))));
    fall = fall + slope * f64x2.pmin(step, radius.pair(i));
    rise = rise + slope * f64x2.pmin(room, radius.pair(i));
  }
  pass.addCount(Compared.Near, near);
  pass.addCount(Compared.Settled, settled);
  pass.addCount(Compared.Close, close);
  pass.add(Compared.Fall, fall);
  pass.add(Compared.Rise, rise);
}
