// A point held against the solution. src/core/problem/passes.ts says what the operands and results mean.
import { choose, k, keep } from "../simd/lanes";
import { clamp } from "./box";
import { locate } from "./locate";
import { Pass } from "./pass";
import { Extreme, Measured, Tally } from "./results";

@inline function abs(a: v128): v128 { return f64x2.abs(a); }

@inline function twoUlps(value: v128): v128 {
  // The term added lies between 0.6 and 1.2 ulps, so the sum rounds to the next double.
  const ulp = abs(value) + k(0.6 * f64.EPSILON) * abs(value) - abs(value);
  return ulp + ulp;
}

/** The distance from xbar to a bound. One that is active or absent counts as far away, but not infinitely. */
@inline function inactiveGap(gap: v128): v128 {
  const far = k(f64.MAX_VALUE);
  return choose(f64x2.gt(gap, k(0)), f64x2.min(gap, far), far);
}

export function margins(pass: Pass, count: i32): void {
  const lower = pass.vector(0);
  const upper = pass.vector(1);
  const xbar = pass.vector(2);
  const unit = pass.vector(3);
  const onBound = pass.vector(4);
  const tolerance = pass.number(0);
  const shareOfGap = pass.number(1);
  for (let i = 0; i < count; i += 2) {
    // A margin stops short of xbar, which so is never on a bound that is inactive there.
    const gap = f64x2.min(inactiveGap(xbar.pair(i) - lower.pair(i)), inactiveGap(upper.pair(i) - xbar.pair(i)));
    const reach = f64x2.min(tolerance * f64x2.min(unit.pair(i), k(1)), shareOfGap * gap);
    const margin = f64x2.max(reach, f64x2.min(twoUlps(xbar.pair(i)), k(0.25) * gap));
    // A fixed variable's margin is never used, and this one lets all be alike.
    onBound.setPair(i, choose(f64x2.eq(lower.pair(i), upper.pair(i)), tolerance, margin));
  }
}

/** The variables that are outside by more than is forgiven. */
export function countInfeasible(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const lower = pass.vector(1);
  const upper = pass.vector(2);
  const xbar = pass.vector(3);
  const unit = pass.vector(4);
  const tolerance = pass.number(0);
  let infeasible = k(0);
  for (let i = 0; i < count; i += 2) {
    const least = f64x2.neg(f64x2.pmax(tolerance * f64x2.pmin(unit.pair(i), k(1)), twoUlps(xbar.pair(i))));
    const feasible = v128.and(f64x2.ge(x.pair(i) - lower.pair(i), least), f64x2.ge(upper.pair(i) - x.pair(i), least));
    infeasible = i64x2.sub(infeasible, v128.not(feasible));
  }
  pass.addCount(Tally.Total, infeasible);
}

// Where a point is `plain`, all units are 1 and no number is NaN. The quick forms then give the same results.
@inline function larger(a: v128, b: v128, plain: bool): v128 { return plain ? f64x2.pmax(a, b) : f64x2.max(a, b); }
@inline function times(a: v128, unit: v128, plain: bool): v128 { return plain ? a : a * unit; }
@inline function over(a: v128, unit: v128, plain: bool): v128 { return plain ? a : a / unit; }

/** The size of x - project(x - gradient), written so that a small gradient is not lost beside a large x. */
@inline function projected(gradient: v128, aboveLower: v128, belowUpper: v128, plain: bool): v128 {
  const least = f64x2.neg(belowUpper);
  return abs(plain ? clamp(gradient, least, aboveLower) : f64x2.min(f64x2.max(gradient, least), aboveLower));
}

/** One component of the projected gradient, in the problem's own units. */
@inline function scaledStep(baseSlope: v128, aboveLower: v128, belowUpper: v128, baseUnit: v128, unit: v128): v128 {
  // Across a narrow box the gradient changes only in proportion to the width.
  return projected(baseSlope * (baseUnit / unit), aboveLower / unit, belowUpper / unit, false);
}

/** Its operands and results follow those of `locate`, which it runs too, while they are in the cache. */
@inline function measureAs(pass: Pass, count: i32, plain: bool): void {
  const x = pass.vector(0);
  const lower = pass.vector(1);
  const upper = pass.vector(2);
  const gradient = pass.vector(5);
  const xbar = pass.vector(6);
  const length = pass.vector(7);
  const baseUnits = pass.vector(8);
  const unit = pass.vector(9);
  const valueUnit = pass.number(0);
  let projectedGradient = k(0);
  let distance = k(0);
  let infeasibility = k(0);
  let scaledGradient = k(0);
  let scaledDistance = k(0);
  let explainedGap = k(0);
  let gainOutside = k(0);
  for (let i = 0; i < count; i += 2) {
    const at = x.pair(i);
    const slope = gradient.pair(i);
    const aboveLower = at - lower.pair(i);
    const belowUpper = upper.pair(i) - at;
    const apart = abs(at - xbar.pair(i));
    const beyond = larger(k(0), larger(f64x2.neg(aboveLower), f64x2.neg(belowUpper), plain), plain);
    const outside = plain ? beyond : choose(f64x2.lt(abs(at), k(Infinity)), beyond, abs(at));
    const step = projected(slope, aboveLower, belowUpper, plain);
    projectedGradient = larger(projectedGradient, step, plain);
    distance = larger(distance, apart, plain);
    infeasibility = larger(infeasibility, outside, plain);
    gainOutside = gainOutside + outside * abs(slope);
    scaledDistance = larger(scaledDistance, (apart - twoUlps(xbar.pair(i))) / length.pair(i), plain);

    const baseUnit = plain ? k(1) : baseUnits.pair(i);
    const baseSlope = over(times(slope, baseUnit, plain), valueUnit, plain);
    const baseStep = plain ? step : projected(baseSlope, aboveLower / baseUnit, belowUpper / baseUnit, false);
    explainedGap = explainedGap + times(baseStep, valueUnit, plain) * (over(apart, baseUnit, plain) + abs(baseSlope));
    if (!plain) {
      scaledGradient = f64x2.max(scaledGradient, scaledStep(baseSlope, aboveLower, belowUpper, baseUnit, unit.pair(i)));
    }
  }
  pass.raise(Measured.ProjectedGradientNorm, projectedGradient);
  pass.raise(Measured.Distance, distance);
  pass.raise(Measured.Infeasibility, infeasibility);
  pass.raise(Measured.ScaledGradient, plain ? projectedGradient : scaledGradient);
  pass.raise(Measured.ScaledDistance, scaledDistance);
  pass.add(Measured.ExplainedGap, explainedGap);
  pass.add(Measured.GainOutside, gainOutside);
  locate(pass, count);
}

export function measure(pass: Pass, count: i32): void { measureAs(pass, count, false); }
export function measurePlain(pass: Pass, count: i32): void { measureAs(pass, count, true); }

export function timesRounding(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const gradient = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  const xbar = pass.vector(4);
  const rounding = pass.vector(5);
  const baseUnit = pass.vector(6);
  const unit = pass.vector(7);
  const valueUnit = pass.number(0);
  const tolerance = pass.number(1);
  let largest = k(0);
  for (let i = 0; i < count; i += 2) {
    const slope = gradient.pair(i);
    const aboveLower = x.pair(i) - lower.pair(i);
    const belowUpper = upper.pair(i) - x.pair(i);
    const room = choose(f64x2.gt(slope, k(0)), aboveLower, belowUpper);
    const baseSlope = (slope * baseUnit.pair(i)) / valueUnit;
    const step = scaledStep(baseSlope, aboveLower, belowUpper, baseUnit.pair(i), unit.pair(i));
    const isMet = v128.or(f64x2.le(room, twoUlps(xbar.pair(i))), f64x2.le(step, tolerance));
    const counts = v128.andnot(f64x2.ne(slope, k(0)), isMet);
    largest = f64x2.max(largest, keep(counts, abs(slope) / rounding.pair(i)));
  }
  pass.raise(Extreme.Largest, largest);
}
