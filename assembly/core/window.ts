// A base that reads only near its tile is shifted one tile at a time, in a window that stays in the cache.
import { Vector } from "../simd/arrays";
import { Job, REACH } from "./job";

@inline export function subtract(out: Vector, a: Vector, b: Vector, from: i32, to: i32): void {
  for (let i = from; i < to; i += 2) out.setPair(i, a.pair(i) - b.pair(i));
}

/** x - shift, indexed like x but valid only within REACH of [from, to). */
export function shiftedWindow(job: Job, from: i32, to: i32): Vector {
  const window = job.window.from(REACH - from);
  subtract(window, changetype<Vector>(job.task.hPoint), changetype<Vector>(job.shift), from - REACH, to + REACH);
  return window;
}
