// Takes the shortest way that a problem allows through one operation.
import { Vector } from "../simd/arrays";
import { evaluateChanged } from "./change";
import { Job } from "./job";
import { keepsOutput } from "./mend";
import { subtract } from "./move";
import { Op } from "./operations";
import { runSingleTile, runStages } from "./stages";

/** `out` must be neither `x` nor `v`. A Hessian must be one that is stored by rows. */
export function evaluate(job: Job, op: Op, x: Vector, v: Vector, out: Vector): f64 {
  if (job.changed && !keepsOutput(job, op)) return evaluateChanged(job, op, x, v, out);
  const stage = job.soleStageFor(op);
  const shift = job.shift;
  if (stage && job.n <= stage.tile) {
    if (shift) subtract(job.scaledX, x, shift, 0, job.n);
    return runSingleTile(job, stage, op, shift ? job.scaledX : x, v, out, x);
  }
  return shift ? evaluateChanged(job, op, x, v, out) : runStages(job, op, x, v, out, x);
}
