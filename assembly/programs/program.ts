// The driver of a user's formula. The terms themselves are compiled at run time, into modules of their own.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { callHost } from "../drivers/host";
import { Triangle } from "../hessian/triangle";
import { Vector } from "../simd/arrays";
import { planHessian, planJacobian } from "./chain-pattern";
import { addDiagonal, addHessian, fillJacobian } from "./chain-rule";
import { backward, forward, sweepTile } from "./passes";
import { Pass, programOf, Room } from "./records";
import { addTermDiagonal, addTermMatrix, planTermMatrix } from "./term-matrix";

const termMatrix = changetype<Triangle>(memory.data(offsetof<Triangle>(), 4));

/** The room of a program with inner sums, with its patterns found. */
function plannedRoom(job: Job): Room {
  const program = programOf(job);
  // The host answers with an error.
  if (!program.room) callHost(Op.Diagonal, program.x, program.x, program.x);
  const room = changetype<Room>(program.room);
  if (program.planned) return room;

  termMatrix.n = job.n + 2 * program.sumCount;
  termMatrix.rowStart = room.termRowStart;
  termMatrix.columns = room.termColumns;
  termMatrix.spare = changetype<Vector>(room.marks);
  planTermMatrix(program, termMatrix, room.curved, room.positions);
  planJacobian(room, job.n, program.sumCount);
  program.planned = 1;
  return room;
}

/** Fills in W and J of chain-rule.ts. The gradient that this takes goes to `spare`. */
function differentiateSums(job: Job, x: Vector, spare: Vector): Room {
  const program = programOf(job);
  const room = plannedRoom(job);
  forward(program, Pass.Gradient, job.n, x, x, spare);
  sweepTile(program, Pass.Gradient, job.n, 0, job.n);
  backward(program, Pass.Gradient);
  room.termValues.clear(0, room.termRowStart[job.n + 2 * program.sumCount]);
  addTermMatrix(program, room.positions, room.termValues);
  fillJacobian(room, job.n, program.sumCount);
  return room;
}

function diagonal(job: Job, x: Vector, out: Vector): f64 {
  const program = programOf(job);
  const room = program.sumCount ? differentiateSums(job, x, out) : null;
  program.x = x;
  out.clear(0, job.n);
  if (room) addDiagonal(room, job.n, program.sumCount, out);
  else addTermDiagonal(program, out);
  return 0;
}

function buildPattern(job: Job): void {
  const program = programOf(job);
  if (program.sumCount) planHessian(plannedRoom(job), program.sumCount, job);
  else planTermMatrix(program, job, null, changetype<Room>(program.room).positions);
}

function assemble(job: Job, x: Vector, values: Vector): void {
  const program = programOf(job);
  program.x = x;
  values.clear(0, job.rowStart[job.n]);
  if (program.sumCount) addHessian(differentiateSums(job, x, job.spare), program.sumCount, job, values);
  else addTermMatrix(program, changetype<Room>(program.room).positions, values);
}

function begin(job: Job, pass: Pass, x: Vector, v: Vector, out: Vector): f64 {
  forward(programOf(job), pass, job.n, x, v, out);
  return 0;
}

function finish(job: Job, pass: Pass): f64 {
  backward(programOf(job), pass);
  return 0;
}

/** Parameters 0 and 1 are bounds on the entries of the Hessian, without and with repeats. */
export function program(job: Job): void {
  const first = job.addStage(false);
  first.extent = 1;
  first.use(Op.Value, (job, x, v, out) => begin(job, Pass.Value, x, v, out));
  first.use(Op.Gradient, (job, x, v, out) => begin(job, Pass.Gradient, x, v, out));
  first.use(Op.Product, (job, x, v, out) => begin(job, Pass.Product, x, v, out));
  first.use(Op.Diagonal, (job, x, _v, out) => diagonal(job, x, out));

  const terms = job.addStage(true);
  terms.use(Op.Value, (job, _x, _v, _out, from, to) => sweepTile(programOf(job), Pass.Value, job.n, from, to));
  terms.use(Op.Gradient, (job, _x, _v, _out, from, to) => sweepTile(programOf(job), Pass.Gradient, job.n, from, to));
  terms.use(Op.Product, (job, _x, _v, _out, from, to) => sweepTile(programOf(job), Pass.Product, job.n, from, to));

  const last = job.addStage(false);
  last.extent = 1;
  last.use(Op.Gradient, (job) => finish(job, Pass.Gradient));
  last.use(Op.Product, (job) => finish(job, Pass.Product));

  job.hessianEntries = job.parameters[0];
  job.patternEntries = job.parameters[1];
  job.buildPattern = buildPattern;
  job.assemble = assemble;
}
