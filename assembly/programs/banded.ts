// A program whose terms each read only near their own place along x, and at its ends. Like a band of the catalogue,
// it finishes its output tile by tile, so that the steps around it find each tile in the cache.
// The terms run a little ahead of the tile. What they add beyond it is carried to the next.
import { Job, REACH, TILE } from "../core/job";
import { Op } from "../core/operations";
import { Vector } from "../simd/arrays";
import { unrolled } from "../simd/registers";
import { addHubShares, AddToObjective, Phase, wantOf } from "./first-order";
import { clearRows, program } from "./program";
import { programOf } from "./records";
import { addTermMatrix } from "./term-matrix";
import { eachPiece, frameOf, setGroup } from "./tiles";

/** A term's variables must lie less than this from its place; src/core/formula/load/banded.ts checks that. */
export const BAND_RADIUS: i32 = REACH / 2;

/** Room for a tile whose terms must not add to the output itself, with what they add beyond it. */
const ASIDE_LENGTH = TILE + 2 * REACH;

@inline function asideOf(job: Job): Vector { return job.scratch.from(job.scratchLength - ASIDE_LENGTH); }
@inline function carryOf(job: Job): Vector { return job.saved.from(2); }

@inline function copyCarry(target: Vector, source: Vector): void {
  for (let p = 0; p < unrolled(REACH / 2); p++) target.setPairAhead(2 * p, source.pairAhead(2 * p));
}

@inline function addTerms(job: Job, op: Op, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  setGroup(job, programOf(job).group(0));
  const frame = frameOf(job, wantOf(op));
  frame.x = x;
  frame.v = v;
  frame.out = out;
  if (!job.task.inWindows) {
    frame.wholeX = x;
    frame.wholeV = v;
  }
  const first = from == 0 ? 0 : min(from + BAND_RADIUS, job.n);
  return eachPiece<AddToObjective>(job, frame, wantOf(op), first, min(to + BAND_RADIUS, job.n));
}

function fillTile(job: Job, op: Op, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  // What lies beyond a chunk is another thread's.
  const goesAside = to < job.n && to % job.chunk == 0;
  const target = goesAside ? asideOf(job).from(-from) : out;
  target.clear(from, min(to + REACH, job.n));
  if (from > 0 && !job.isLeadIn) copyCarry(target.from(from), carryOf(job));

  const value = addTerms(job, op, x, v, target, from, to);
  if (to < job.n) copyCarry(carryOf(job), target.from(to));
  if (goesAside && !job.isLeadIn) memory.copy(out.address(from), target.address(from), <usize>(to - from) << 3);
  return value;
}

function finish(job: Job, op: Op, out: Vector): f64 {
  setGroup(job, programOf(job).group(0));
  return addHubShares(job, op, out);
}

/** The rows within REACH of a chunk's ends, which the terms of other chunks may reach first. */
function clearSeams(job: Job, x: Vector, v: Vector, values: Vector, from: i32, to: i32): f64 {
  clearRows(job, x, v, values, from, min(from + REACH, to));
  return clearRows(job, x, v, values, max(to - REACH, from), to);
}

/** Clears the other rows just ahead of the terms, which spares a trip through memory. */
function clearAndAddRows(job: Job, x: Vector, v: Vector, values: Vector, from: i32, to: i32): f64 {
  const chunkEnd = min(from - from % job.chunk + job.chunk, job.n);
  const end = min(to + REACH, chunkEnd - REACH);
  if (from + REACH < end) clearRows(job, x, v, values, from + REACH, end);
  return addTermMatrix(job, x, v, values, from, to);
}

export function bandedProgram(job: Job): void {
  program(job);
  job.stage(Phase.Clear).use(Op.Hessian, clearSeams);
  job.stage(Phase.Objective).use(Op.Hessian, clearAndAddRows);

  const stage = job.addStage(true, true);
  stage.use(Op.Value, (job, x, v, out, from, to) => addTerms(job, Op.Value, x, v, out, from, to));
  stage.use(Op.Gradient, (job, x, v, out, from, to) => fillTile(job, Op.Gradient, x, v, out, from, to));
  stage.use(Op.Product, (job, x, v, out, from, to) => fillTile(job, Op.Product, x, v, out, from, to));
  stage.onFinish(finish);
  stage.readsNearby = true;
  stage.readsAhead = REACH;
  stage.leadIn = 2 * REACH;
  stage.alwaysLeadsIn = true;
  job.soleStage = stage;
  job.scratchLength += ASIDE_LENGTH;
}
