// A user's own base, written in JavaScript. It is a stage like any other, so h-terms and transforms apply to it.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { Vector } from "../simd/arrays";

@external("host", "evaluate")
export declare function callHost(op: Op, x: Vector, v: Vector, out: Vector): f64;

/** Parameter 0 is the number of entries in the Hessian. */
export function host(job: Job): void {
  const stage = job.addStage(true);
  stage.tile = job.chunk = job.n;
  stage.use(Op.Value, (_job, x, v, out) => callHost(Op.Value, x, v, out));
  stage.use(Op.Gradient, (_job, x, v, out) => callHost(Op.Gradient, x, v, out));
  stage.use(Op.Product, (_job, x, v, out) => callHost(Op.Product, x, v, out));
  stage.use(Op.Diagonal, (_job, x, v, out) => callHost(Op.Diagonal, x, v, out));
  job.hessianEntries = job.patternEntries = job.parameters[0];
  job.buildPattern = (job: Job): void => {
    callHost(Op.Pattern, changetype<Vector>(job.rowStart), changetype<Vector>(job.columns), job.spare);
  };
  job.assemble = (_job: Job, x: Vector, values: Vector): void => { callHost(Op.Hessian, x, x, values); };
}
