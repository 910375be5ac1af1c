// Runs a base tile by tile. Each tile is a call of its own, which also lets the engine swap in optimised code
// during the first evaluation of a large problem.
import { Vector } from "../simd/arrays";
import { addEnds } from "./ends";
import { addHTerms } from "./h-terms";
import { Job, Stage } from "./job";
import { Op } from "./operations";

/** What rounding took from `sum` = a + b (Knuth's two-sum). */
@inline export function roundingError(a: f64, b: f64, sum: f64): f64 {
  const fromB = sum - a;
  return (a - (sum - fromB)) + (b - fromB);
}

/** The error of a sum that overflowed is NaN, and must not hide the infinity. */
@inline export function corrected(sum: f64, error: f64): f64 { return isNaN(error) ? sum : sum + error; }

@inline function runTile(
  job: Job, kernel: u32, op: Op, x: Vector, v: Vector, out: Vector, from: i32, to: i32, withH: bool,
): f64 {
  const part = kernel ? call_indirect<f64>(kernel, job, x, v, out, from, to) : 0;
  return withH ? part + addHTerms(job, op, x, v, out, from, to) : part;
}

/** With `withH`, each tile gets its h-terms while it is still in cache. */
@inline export function runStage(job: Job, stage: Stage, op: Op, x: Vector, v: Vector, out: Vector, withH: bool): f64 {
  const kernel = stage.kernel(op);
  const extent = stage.extent;
  const tile = stage.tile;
  let total: f64 = 0;
  let error: f64 = 0;
  for (let from = 0; from < extent; from += tile) {
    const part = runTile(job, kernel, op, x, v, out, from, min(from + tile, extent), withH);
    const sum = total + part;
    error += roundingError(total, part, sum);
    total = sum;
  }
  return corrected(total, error);
}

export function runStages(job: Job, op: Op, x: Vector, v: Vector, out: Vector, withH: bool): f64 {
  let total: f64 = 0;
  for (let s = 0; s < job.stageCount; s++) {
    const stage = job.stage(s);
    total += runStage(job, stage, op, x, v, out, withH && stage.writes);
  }
  return total + addEnds(job, op, x, v, out);
}

/** For a small problem of one stage, where the loops of runStages would cost as much as the work. */
@inline export function runSingleTile(job: Job, op: Op, x: Vector, v: Vector, out: Vector): f64 {
  return runTile(job, job.stage(0).kernel(op), op, x, v, out, 0, job.n, true) + addEnds(job, op, x, v, out);
}
