// The step after a base g, which makes its output that of factor (g(y) - tilt . (y - tiltCentre)) as a function of x.
import { Vector } from "../simd/arrays";
import { k, sumLanes } from "../simd/lanes";
import { Job } from "./job";
import { multiply } from "./move";
import { Op } from "./operations";

/** Whether the base's output is the problem's as it stands. */
@inline export function keepsOutput(job: Job, op: Op): bool {
  return !job.slopes && job.factor == 1 && (!job.tilt || op > Op.Gradient);
}

export function multiplyByFactor(job: Job, out: Vector, from: i32, to: i32): void {
  const factor = job.factor;
  if (factor == 1) return;
  let i = from;
  for (; i + 2 <= to; i += 2) out.setPair(i, k(factor) * out.pair(i));
  if (i < to) out[i] = factor * out[i];
}

@inline function multiplyBySlopes(job: Job, slopes: Vector, out: Vector, from: i32, to: i32): void {
  const factor = k(job.factor);
  // The factor comes first, since a second derivative times two slopes may leave the range of doubles without it.
  for (let i = from; i < to; i += 2) out.setPair(i, (factor * slopes.pair(i)) * out.pair(i));
}

@inline function subtractTilt(job: Job, y: Vector, out: Vector, from: i32, to: i32, isGradient: bool): f64 {
  const tilt = changetype<Vector>(job.tilt);
  const centre = job.tiltCentre;
  let total = k(0);
  for (let i = from; i < to; i += 2) {
    const slope = tilt.pair(i);
    total = total - slope * (y.pair(i) - centre.pair(i));
    if (isGradient) out.setPair(i, out.pair(i) - slope);
  }
  return sumLanes(total);
}

/** Mends a vector, and returns what the tilt adds to the value. `slopes` is dy/dx, unless that is 1. */
export function mend(job: Job, y: Vector, slopes: Vector | null, out: Vector, from: i32, to: i32): f64 {
  const op = job.task.op;
  if (op == Op.Value) return job.tilt ? job.factor * subtractTilt(job, y, out, from, to, false) : 0;
  const tilted = job.tilt && op == Op.Gradient ? subtractTilt(job, y, out, from, to, true) : 0;
  if (slopes && op == Op.Diagonal) multiply(out, out, slopes, from, to);
  if (slopes) multiplyBySlopes(job, slopes, out, from, to);
  else multiplyByFactor(job, out, from, to);
  return job.factor * tilted;
}
