// The problem's Hessian: that of the base, changed as the base is, and with the h-terms on its diagonal.
import { fromBaseOutput, toBaseCoordinates } from "../core/change";
import { addEnds } from "../core/ends";
import { evaluate } from "../core/evaluate";
import { Job, TILE } from "../core/job";
import { keepsOutput } from "../core/mend";
import { Op } from "../core/operations";
import { runStage, runStages } from "../core/stages";
import { Vector } from "../simd/arrays";

/** The host copies long pieces faster than short ones, and these still fit the second-level cache. */
const COPIED_ROWS = 8 * TILE;

function compute(job: Job, x: Vector, values: Vector, withH: bool): void {
  if (job.storesRows) addEnds(job, Op.ClearEntries, x, x, values);
  if (job.storesRows && withH && keepsOutput(job, Op.Hessian)) {
    evaluate(job, Op.Hessian, x, x, values);
    return;
  }
  const y = toBaseCoordinates(job, Op.Hessian, x, x);
  if (job.storesRows) runStages(job, Op.Hessian, y, y, values);
  else job.assemble(job, y, values);
  fromBaseOutput(job, Op.Hessian, y, y, values, withH ? x : null);
}

function copyRows(job: Job, constant: Vector, _v: Vector, values: Vector, from: i32, to: i32): f64 {
  const first = job.rowStart[from];
  memory.copy(values.address(first), constant.address(first), <usize>(job.rowStart[to] - first) << 3);
  return 0;
}

/** For a quadratic base, whose part of the Hessian is then kept in `room`. */
export function keepConstantHessian(job: Job, room: Vector): void {
  job.constantHessian = room;
  job.copying.open(job.n, true, true).use(Op.Hessian, copyRows);
  job.copying.tile = COPIED_ROWS;
}

export function assemble(job: Job, x: Vector, values: Vector): void {
  const constant = job.warp == 0 ? job.constantHessian : null;
  // Whoever assembles only once should not pay for the copy.
  job.assemblies = min(job.assemblies + 1, 3);
  if (!constant || job.assemblies == 1) {
    compute(job, x, values, true);
    return;
  }
  if (job.assemblies == 2) compute(job, x, constant, false);
  job.task.set(Op.Hessian, constant, constant, values, x);
  runStage(job, job.copying);
}
