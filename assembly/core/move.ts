// The step before a base: from the problem's x to the base's y = scale (x - shift). A warp bends y further.
import { Vector } from "../simd/arrays";
import { unrolled } from "../simd/registers";
import { Job } from "./job";
import { warpTile } from "./warp";

/** These loops take so many variables at once, and so may go a little past their end. The padding stays 0. */
const STEP = 8;

@inline export function subtract(y: Vector, x: Vector, shift: Vector, from: i32, to: i32): void {
  for (let i = from; i < to; i += STEP) {
    for (let p = 0; p < unrolled(STEP / 2); p++) {
      y.from(i).setPairAhead(2 * p, x.from(i).pairAhead(2 * p) - shift.from(i).pairAhead(2 * p));
    }
  }
}

@inline function subtractAndScale(y: Vector, x: Vector, shift: Vector, scale: Vector, from: i32, to: i32): void {
  for (let i = from; i < to; i += STEP) {
    for (let p = 0; p < unrolled(STEP / 2); p++) {
      const shifted = x.from(i).pairAhead(2 * p) - shift.from(i).pairAhead(2 * p);
      y.from(i).setPairAhead(2 * p, scale.from(i).pairAhead(2 * p) * shifted);
    }
  }
}

export function multiply(out: Vector, a: Vector, b: Vector, from: i32, to: i32): void {
  for (let i = from; i < to; i += 2) out.setPair(i, a.pair(i) * b.pair(i));
}

/** @param warpSlopes takes dy/dx where there is a warp */
export function move(job: Job, x: Vector, y: Vector, warpSlopes: Vector, from: i32, to: i32): void {
  const shift = changetype<Vector>(job.shift);
  const scale = job.scale;
  if (job.warp != 0) warpTile(job, x, y, warpSlopes, from, to);
  else if (scale) subtractAndScale(y, x, shift, scale, from, to);
  else subtract(y, x, shift, from, to);
}
