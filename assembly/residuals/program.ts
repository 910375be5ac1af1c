// The driver of a formula's residuals. It is that of f, but the terms of the last group are rows, and are not added up.
import { Job, REACH } from "../core/job";
import { Op } from "../core/operations";
import { runStage } from "../core/stages";
import {
  addFirstOrderStages, addHubShares, AddToObjective, Phase, runBackward, runForward, runGroup,
} from "../programs/first-order";
import { FRAME_LENGTH, programOf, Want } from "../programs/records";
import { eachPiece, frameOf } from "../programs/tiles";
import { Vector } from "../simd/arrays";
import { addHRows } from "./h-rows";
import { differentiateSums, FillRows } from "./jacobian";
import { ResidualOp, residualsOf } from "./records";

/** The rows of h follow while their part of x, or of the output, is still in the cache. */
@inline function runRows(job: Job, want: Want, from: i32, to: i32, withH: bool): f64 {
  const frame = frameOf(job, want);
  frame.rows = residualsOf(job).rows;
  eachPiece<AddToObjective>(job, frame, want, from, to);
  if (withH) addHRows(job, to);
  return 0;
}

function transposedProduct(job: Job, _x: Vector, _u: Vector, out: Vector, from: i32, to: i32): f64 {
  // Just ahead of the terms, which spares a trip through memory.
  if (residualsOf(job).isBanded) out.clear(from == 0 ? 0 : min(from + REACH, job.n), min(to + REACH, job.n));
  // The base's part is yet to be multiplied by any slopes, and that of h must not be.
  return runRows(job, Want.Gradient, from, to, !job.slopes);
}

function jacobian(job: Job, _x: Vector, _v: Vector, _out: Vector, from: i32, to: i32): f64 {
  const frame = frameOf(job, Want.Hessian);
  frame.residuals = changetype<usize>(residualsOf(job));
  return eachPiece<FillRows>(job, frame, Want.Hessian, from, to);
}

function differentiateAllSums(job: Job): void {
  const program = programOf(job);
  const ofSums = residualsOf(job).ofSums;
  ofSums.values.clear(0, ofSums.rowStart[program.sumCount]);
  for (let g = 0; g < program.groupCount - 1; g++) differentiateSums(job, frameOf(job, Want.Hessian), program.group(g));
}

function run(job: Job): f64 {
  const program = programOf(job);
  const task = job.task;
  const op = task.op;
  // The Jacobian needs only the values of the sums.
  if (op == ResidualOp.Jacobian) task.op = Op.Value;
  runForward(job);
  task.op = op;

  const isTransposed = op == ResidualOp.TransposedProduct;
  if (op == ResidualOp.Jacobian && program.sumCount) differentiateAllSums(job);
  if (isTransposed && !residualsOf(job).isBanded) runStage(job, job.stage(Phase.Clear));
  runGroup(job, job.stage(Phase.Objective), program.group(program.groupCount - 1));
  if (isTransposed) runBackward(job);
  return 0;
}

/** The parameters are the length of the buffer, and whether the terms form a band. */
export function residualProgram(job: Job): void {
  addFirstOrderStages(job);
  // Anew, for the shorter tiles of a large problem.
  const rows = job.stage(Phase.Objective).open(job.n, true, false);
  rows.use(ResidualOp.Values, (job, _x, _v, _out, from, to) => runRows(job, Want.Value, from, to, true));
  rows.use(ResidualOp.Product, (job, _x, _v, _out, from, to) => runRows(job, Want.Tangent, from, to, true));
  rows.use(ResidualOp.TransposedProduct, transposedProduct);
  rows.use(ResidualOp.Jacobian, jacobian);
  rows.onFinish((job, op, out) => op == ResidualOp.TransposedProduct ? addHubShares(job, op, out) : 0);

  job.runInstead(run);
  job.needScratch(FRAME_LENGTH + <i32>job.parameters[0]);
  job.hessianEntries = Infinity;
  residualsOf(job).isBanded = job.parameters[1] != 0;
}
