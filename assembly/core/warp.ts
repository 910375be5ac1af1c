// The warp bends each variable around xbar. With d = scale (x - xbar), the base sees phi(d) in place of d:
//   phi = d - w (d - sin d cos d) / 2,   phi' = 1 - w + w cos^2 d,   phi'' = -2 w sin d cos d.
// Each form is accurate to a few ulps at any d. They give exactly 0, 1 and 0 at d = 0.
import { Vector } from "../simd/arrays";
import { k } from "../simd/lanes";
import {
  cosineSquared, LARGEST_REDUCED, sineBeyondQuarters, sineCosine, useAnyHalfTurns, useHalfTurns,
} from "../simd/trig";
import { Job } from "./job";
import { Gradient, Hessian, is, Op, Value } from "./operations";

// A call in a loop makes V8 spill its registers, so only a tile that needs it takes the loop for angles of any size.
class Reducible {}
class AnySize {}

/**
 * The first half of the work, whose result waits in y. One loop for both would wait for its long chain of steps.
 * Returns whether every d could be reduced.
 */
function storeSines(job: Job, x: Vector, y: Vector, from: i32, to: i32): bool {
  const scale = job.scale;
  const xbar = job.warpCentre;
  let largest = k(0);
  for (let i = from; i < to; i += 2) {
    let d = x.pair(i) - xbar.pair(i);
    if (scale) d = scale.pair(i) * d;
    largest = f64x2.pmax(largest, f64x2.abs(d));
    y.setPair(i, sineBeyondQuarters(d));
  }
  return !v128.any_true(f64x2.gt(largest, k(LARGEST_REDUCED)));
}

/** `Hessian` stands for all operations of second order. */
@inline function warpRange<O, Angles>(job: Job, x: Vector, y: Vector, slopes: Vector, from: i32, to: i32): void {
  const shift = changetype<Vector>(job.shift);
  const scale = job.scale;
  const xbar = job.warpCentre;
  const bends = job.warpBends;
  const w = k(job.warp);
  const halfW = k(0.5) * w;
  const leastSlope = k(1) - w;
  for (let i = from; i < to; i += 2) {
    let d = x.pair(i) - xbar.pair(i);
    let unwarped = x.pair(i) - shift.pair(i);
    if (scale) {
      d = scale.pair(i) * d;
      unwarped = scale.pair(i) * unwarped;
    }
    if (is<Angles, Reducible>()) useHalfTurns(d, y.pair(i));
    else useAnyHalfTurns(d, y.pair(i));

    y.setPair(i, unwarped - halfW * (d - sineCosine()));
    if (!is<O, Value>()) {
      const slope = leastSlope + w * cosineSquared();
      slopes.setPair(i, scale ? slope * scale.pair(i) : slope);
    }
    if (is<O, Hessian>() && job.task.op > Op.Gradient) bends.setPair(i, k(-2) * w * sineCosine());
  }
}

/** Sets y, and as far as the operation needs them, dy/dx and phi''. */
export function warpTile(job: Job, x: Vector, y: Vector, slopes: Vector, from: i32, to: i32): void {
  const op = job.task.op;
  if (!storeSines(job, x, y, from, to)) warpRange<Hessian, AnySize>(job, x, y, slopes, from, to);
  else if (op == Op.Value) warpRange<Value, Reducible>(job, x, y, slopes, from, to);
  else if (op == Op.Gradient) warpRange<Gradient, Reducible>(job, x, y, slopes, from, to);
  else warpRange<Hessian, Reducible>(job, x, y, slopes, from, to);
}

/** Turns phi'' into what it adds to the Hessian's diagonal: d²y/dx² times the gradient of the base. */
export function weighBends(job: Job, from: i32, to: i32): Vector {
  const scale = job.scale;
  const tilt = job.tilt;
  const gradient = job.baseGradient;
  const bends = job.warpBends;
  const factor = k(job.factor);
  for (let i = from; i < to; i += 2) {
    const slope = tilt ? gradient.pair(i) - tilt.pair(i) : gradient.pair(i);
    let term = bends.pair(i) * slope;
    if (scale) term = term * scale.pair(i) * scale.pair(i);
    bends.setPair(i, factor * term);
  }
  return bends;
}
