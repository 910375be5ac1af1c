// A base g evaluated as factor (g(y) - tilt . (y - tiltCentre)), with y = scale (x - shift). Any part may be absent.
// A warp bends y further; see warp.ts.
import { Vector } from "../simd/arrays";
import { addEnds } from "./ends";
import { EDGES_LENGTH, Job, Stage } from "./job";
import { keepsOutput, mend, multiplyByFactor } from "./mend";
import { move, multiply } from "./move";
import { Op } from "./operations";
import { finishStage, runStage, runStages, runTilesOf } from "./stages";
import { weighBends } from "./warp";
import { canWatchAndShift } from "./watch";
import { closeEdges, moveEdges, reopenEdges } from "./window";

function moveTile(job: Job, x: Vector, v: Vector, _out: Vector, from: i32, to: i32): f64 {
  move(job, x, job.scaledX, job.warpSlopes, from, to);
  const slopes = job.slopes;
  if (slopes && job.task.op == Op.Product) multiply(job.scaledV, slopes, v, from, to);
  return 0;
}

/** For a product or a diagonal. */
function addBends(job: Job, v: Vector, out: Vector, from: i32, to: i32): void {
  const bends = weighBends(job, from, to);
  if (job.task.op == Op.Product) multiply(bends, bends, v, from, to);
  for (let i = from; i < to; i += 2) out.addPair(i, bends.pair(i));
}

function mendVector(job: Job, y: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const tilted = mend(job, y, job.slopes, out, from, to);
  if (job.warp != 0 && job.task.op > Op.Gradient) addBends(job, v, out, from, to);
  return tilted;
}

function mendRows(job: Job, _y: Vector, _v: Vector, values: Vector, from: i32, to: i32): f64 {
  const slopes = job.slopes;
  const rowStart = job.rowStart;
  const columns = job.columns;
  multiplyByFactor(job, values, rowStart[from], rowStart[to]);
  if (!slopes) return 0;
  for (let row = from; row < to; row++) {
    const factor = slopes[row];
    const end = rowStart[row + 1];
    for (let at = rowStart[row]; at < end; at++) values[at] = values[at] * factor * slopes[columns[at]];
  }
  if (job.warp == 0) return 0;
  // Every pattern has the whole diagonal, each entry last in its row.
  const bends = weighBends(job, from, to);
  for (let row = from; row < to; row++) values.add(rowStart[row + 1] - 1, bends[row]);
  return 0;
}

/** The stages before and after the base's own. */
export function addChangeStages(job: Job): void {
  const before = job.before.open(job.n, false, true);
  before.use(Op.Value, moveTile);
  before.gradient = before.product = before.diagonal = before.hessian = before.value;

  const after = job.after.open(job.n, true, true);
  after.use(Op.Value, mendVector);
  after.gradient = after.product = after.diagonal = after.value;
  after.use(Op.Hessian, mendRows);
}

/** Returns y. For a product, also scales v. For a warp's second derivatives, also takes the base's gradient. */
export function toBaseCoordinates(job: Job, op: Op, x: Vector, v: Vector): Vector {
  if (!job.shift) return x;
  job.task.set(op, x, v, x, null);
  runStage(job, job.before);
  if (job.warp != 0 && op > Op.Gradient) runStages(job, Op.Gradient, job.scaledX, job.scaledX, job.baseGradient);
  return job.scaledX;
}

/** Turns the base's output at y into the problem's, with the h-terms at `hPoint` if there is one. */
export function fromBaseOutput(job: Job, op: Op, y: Vector, v: Vector, out: Vector, hPoint: Vector | null): f64 {
  job.task.set(op, y, v, out, hPoint);
  return runStage(job, job.after);
}

function evaluateInWindows(job: Job, stage: Stage, op: Op, x: Vector, v: Vector, out: Vector): f64 {
  const task = job.task;
  const mends = !keepsOutput(job, op);
  task.set(op, job.shift ? job.scaledX : x, job.scale ? job.scaledV : v, out, x);
  task.direction = v;
  if (job.shift) moveEdges(job);
  if (mends) job.edges.clear(0, EDGES_LENGTH);

  task.inWindows = true;
  task.watchesFirst = job.shift != null && !job.slopes && canWatchAndShift(job.watch);
  const ofTiles = runTilesOf(job, stage);

  if (mends) reopenEdges(job);
  const ofEdges = finishStage(job, stage) + addEnds(job, op, task.x, task.v, out);
  return ofTiles + job.factor * ofEdges + (mends ? closeEdges(job) : 0);
}

/** A warp's second derivatives need all of the base's gradient first, and a Hessian's rows the slopes behind them. */
@inline function fitsWindows(job: Job, stage: Stage, op: Op): bool {
  if (!stage.readsNearby || job.n <= stage.tile) return false;
  return op == Op.Hessian ? keepsOutput(job, op) : op <= Op.Gradient || job.warp == 0;
}

export function evaluateChanged(job: Job, op: Op, x: Vector, v: Vector, out: Vector): f64 {
  const stage = job.soleStageFor(op);
  if (stage && fitsWindows(job, stage, op)) return evaluateInWindows(job, stage, op, x, v, out);
  const y = toBaseCoordinates(job, op, x, v);
  if (keepsOutput(job, op)) return runStages(job, op, y, v, out, x);
  const ofBase = runStages(job, op, y, job.slopes ? job.scaledV : v, out);
  return job.factor * ofBase + fromBaseOutput(job, op, y, v, out, x);
}
