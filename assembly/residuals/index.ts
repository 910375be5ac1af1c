// What the host calls for residuals. The base gives its rows at y; this file adds the change of variables, and h.
import { Job } from "../core/job";
import { multiply } from "../core/move";
import { runStage } from "../core/stages";
import { callHost } from "../drivers/host";
import { Indices, Vector } from "../simd/arrays";
import { addHRows, setHEntries } from "./h-rows";
import { scaleColumns } from "./jacobian";
import { ResidualOp, residualsOf } from "./records";

export { residualProgram } from "./program";

/** For a base in JavaScript. */
export function hostResiduals(job: Job): void {
  job.runInstead((job: Job): f64 => callHost(job.task.op, job.task.x, job.task.v, job.task.out));
  job.hessianEntries = Infinity;
}

/** The last two say whether the slopes, and the centres, differ from row to row. */
export function setHRows(
  job: Job, baseRows: i32, count: i32, active: Indices, slopes: Vector, centres: Vector, offsets: Vector,
  slopesVary: bool, centresVary: bool,
): void {
  const residuals = residualsOf(job);
  residuals.baseRows = baseRows;
  residuals.activeCount = count;
  residuals.active = active;
  residuals.slopes = slopes;
  residuals.centres = centres;
  residuals.offsets = offsets;
  residuals.slopeMask = slopesVary ? -1 : 0;
  residuals.centreMask = centresVary ? -1 : 0;
  active[count] = active[count + 1] = i32.MAX_VALUE;
}

export function setJacobianPattern(
  job: Job, rowStart: Indices, columns: Indices, sumRowStart: Indices, sumColumns: Indices, sumValues: Vector,
): void {
  const residuals = residualsOf(job);
  residuals.jacobian.rowStart = rowStart;
  residuals.jacobian.columns = columns;
  residuals.ofSums.rowStart = sumRowStart;
  residuals.ofSums.columns = sumColumns;
  residuals.ofSums.values = sumValues;
}

/** `v` is the other factor of either product. `out` must be neither `x` nor `v`. */
export function evaluateResiduals(job: Job, op: ResidualOp, x: Vector, v: Vector, out: Vector): void {
  const residuals = residualsOf(job);
  residuals.x = x;
  residuals.v = v;
  residuals.rows = op == ResidualOp.TransposedProduct ? v : out;
  residuals.jacobian.values = out;
  residuals.nextActive = 0;

  const slopes = job.slopes;
  job.task.set(op, x, v, out, null);
  if (job.shift) {
    runStage(job, job.before);
    job.task.set(op, job.scaledX, slopes && op == ResidualOp.Product ? job.scaledV : v, out, null);
  }
  call_indirect<f64>(job.runner, job);

  if (op == ResidualOp.Jacobian) {
    if (slopes) scaleColumns(residuals, slopes);
    setHEntries(job);
  } else {
    if (slopes && op == ResidualOp.TransposedProduct) multiply(out, out, slopes, 0, job.n);
    addHRows(job, job.n);
  }
}
