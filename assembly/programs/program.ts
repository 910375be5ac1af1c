// The driver of a user's formula. The terms themselves are compiled at run time, into modules of their own.
import { Job, Task } from "../core/job";
import { Op } from "../core/operations";
import { runStage } from "../core/stages";
import { callHost } from "../drivers/host";
import { Triangle } from "../hessian/triangle";
import { Vector } from "../simd/arrays";
import { planHessian, planJacobian } from "./chain-pattern";
import { addDiagonal, addHessian, fillJacobian } from "./chain-rule";
import { addFirstOrderStages, addHubShares, runFirstOrder, runGroup, Phase } from "./first-order";
import { FRAME_LENGTH, programOf, Room } from "./records";
import { addHubEntries, addTermDiagonal, addTermMatrix, planTermMatrix } from "./term-matrix";

const termMatrix = changetype<Triangle>(memory.data(offsetof<Triangle>(), 4));

/** The room of a program with inner sums, with its patterns found. */
function plannedRoom(job: Job): Room {
  const program = programOf(job);
  // The host answers with an error.
  if (!program.room) callHost(Op.Diagonal, program.sums, program.sums, program.sums);
  const room = changetype<Room>(program.room);
  if (program.planned) return room;

  termMatrix.n = job.n + 2 * program.sumCount;
  termMatrix.rowStart = room.termRowStart;
  termMatrix.columns = room.termColumns;
  termMatrix.spare = changetype<Vector>(room.marks);
  planTermMatrix(job, termMatrix, room.curved);
  planJacobian(room, job.n, program.sumCount);
  program.planned = 1;
  return room;
}

/** Fills in W and J of chain-rule.ts. The gradient that this takes goes to `spare`. */
function differentiateSums(job: Job, x: Vector, spare: Vector): Room {
  const program = programOf(job);
  const room = plannedRoom(job);
  job.task.set(Op.Gradient, x, x, spare, null);
  runFirstOrder(job);
  room.termValues.clear(0, room.termRowStart[job.n + 2 * program.sumCount]);
  job.task.set(Op.Hessian, x, x, room.termValues, null);
  // All the terms of a sum have entries in its row, so chunks would collide.
  for (let g = 0; g < program.groupCount; g++) runGroup(job, job.stage(Phase.Objective), program.group(g), false);
  fillJacobian(room, job.n, program.sumCount);
  return room;
}

function throughSums(job: Job, op: Op, x: Vector, out: Vector, hPoint: Vector | null): void {
  const sumCount = programOf(job).sumCount;
  const room = differentiateSums(job, x, op == Op.Hessian ? job.spare : out);
  job.task.set(op, x, x, out, hPoint);
  runStage(job, job.stage(Phase.Clear));
  if (op == Op.Hessian) addHessian(room, sumCount, job, out);
  else addDiagonal(room, job.n, sumCount, out);
  runStage(job, job.onlyH);
}

function withoutSums(job: Job, task: Task): void {
  const program = programOf(job);
  // A constant Hessian that has been kept gets its h-terms last, and the first one must have the same bits.
  const latePoint = task.op == Op.Hessian && job.constantHessian ? task.hPoint : null;
  const hPoint = task.hPoint;
  if (program.hasMemos) runStage(job, job.stage(Phase.Memos));
  runStage(job, job.stage(Phase.Clear));
  if (latePoint) task.hPoint = null;
  runGroup(job, job.stage(Phase.Objective), program.group(0));
  task.hPoint = hPoint;
  if (latePoint) runStage(job, job.onlyH);
}

function run(job: Job): f64 {
  const program = programOf(job);
  const task = job.task;
  if (task.op <= Op.Product) return runFirstOrder(job);
  if (program.sumCount) {
    throughSums(job, task.op, task.x, task.out, task.hPoint);
  } else {
    withoutSums(job, task);
  }
  return 0;
}

export function clearRows(job: Job, _x: Vector, _v: Vector, values: Vector, from: i32, to: i32): f64 {
  values.clear(job.rowStart[from], job.rowStart[to]);
  return 0;
}

function addHubs(job: Job, op: Op, out: Vector): f64 {
  return op == Op.Hessian ? addHubEntries(job, out) : addHubShares(job, op, out);
}

function buildPattern(job: Job): void {
  const sumCount = programOf(job).sumCount;
  if (sumCount) planHessian(plannedRoom(job), sumCount, job);
  else planTermMatrix(job, job, null);
}

/** The parameters are bounds on the entries of the Hessian, without and with repeats, and the length of the buffer. */
export function program(job: Job): void {
  addFirstOrderStages(job);
  job.stage(Phase.Clear).use(Op.Hessian, clearRows);
  const terms = job.stage(Phase.Objective);
  terms.use(Op.Diagonal, addTermDiagonal);
  terms.use(Op.Hessian, addTermMatrix);
  terms.onFinish(addHubs);

  job.runInstead(run);
  job.needScratch(FRAME_LENGTH + <i32>job.parameters[2]);
  job.hessianEntries = job.parameters[0];
  job.patternEntries = job.parameters[1];
  job.buildPattern = buildPattern;
  job.storesRows = true;
}
