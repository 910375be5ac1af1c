// Takes the shortest way that a problem allows through one operation.
import { Vector } from "../simd/arrays";
import { evaluateChanged } from "./change";
import { Job } from "./job";
import { Op } from "./operations";
import { runSingleTile, runStages } from "./stages";

/** `out` must be neither `x` nor `v`. A Hessian must be one that is stored by rows. */
export function evaluate(job: Job, op: Op, x: Vector, v: Vector, out: Vector): f64 {
  if (job.changed) return evaluateChanged(job, op, x, v, out);
  if (job.stageCount == 1 && job.n <= job.stage(0).tile) return runSingleTile(job, op, x, v, out);
  return runStages(job, op, x, v, out, x);
}
