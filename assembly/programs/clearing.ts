// Terms add to the output, so it has to be cleared first. A pass of its own over a large output would go through
// memory once more. So where the host has worked it out, each chunk clears what it is the first to add to.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { runStage } from "../core/stages";
import { Indices, Vector } from "../simd/arrays";
import { programOf } from "./records";

/** For the variables [from, to): their entries of a vector, or their rows of the Hessian. */
export function clearOutput(job: Job, _x: Vector, _v: Vector, out: Vector, from: i32, to: i32): f64 {
  if (job.task.op == Op.Hessian) out.clear(job.rowStart[from], job.rowStart[to]);
  else out.clear(from, to);
  return 0;
}

/** List 0 is for what no chunk can clear, and list c + 1 is chunk c's. */
function clearListed(job: Job, list: i32): void {
  const clearings = changetype<Indices>(programOf(job).clearings);
  const out = job.task.out;
  for (let at = clearings[list]; at < clearings[list + 1]; at += 2) {
    clearOutput(job, out, out, out, clearings[at], clearings[at + 1]);
  }
}

/** Before the terms of f. `whole` is the number of the stage that clears everything. */
export function startClearing(job: Job, whole: i32): void {
  if (!programOf(job).clearings) runStage(job, job.stage(whole));
  else if (job.task.op != Op.Value) clearListed(job, 0);
}

/** Before each tile of the terms of f. */
@inline export function clearForTile(job: Job, from: i32): void {
  if (!programOf(job).clearings || job.task.op == Op.Value) return;
  if (from % job.chunk == 0) clearListed(job, 1 + from / job.chunk);
}
