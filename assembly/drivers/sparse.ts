// f = x' A x / 2 for a sparse symmetric A. The host stores both triangles in CSR, with sorted columns and every
// diagonal entry: values, then columns, then row starts. Parameter 0 is the number of entries.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { Indices, Vector } from "../simd/arrays";
import { k, sumLanes } from "../simd/lanes";

@inline function valuesOf(job: Job): Vector { return job.vector(0); }
@inline function columnsOf(job: Job): Indices {
  return changetype<Indices>(valuesOf(job).address(<i32>job.parameters[0]));
}
@inline function rowStartOf(job: Job): Indices { return columnsOf(job).from(<i32>job.parameters[0]); }

function multiply(job: Job, a: Vector, out: Vector, from: i32, to: i32): f64 {
  const values = valuesOf(job);
  const columns = columnsOf(job);
  const rowStart = rowStartOf(job);
  let total: f64 = 0;
  for (let row = from; row < to; row++) {
    const end = rowStart[row + 1];
    let pairs = k(0);
    let at = rowStart[row];
    for (; at + 1 < end; at += 2) pairs = pairs + values.pair(at) * a.gather(columns[at], columns[at + 1]);
    const sum = at < end ? sumLanes(pairs) + values[at] * a[columns[at]] : sumLanes(pairs);
    out[row] = sum;
    total += sum * a[row];
  }
  return 0.5 * total;
}

function diagonal(job: Job, _x: Vector, _v: Vector, out: Vector, from: i32, to: i32): f64 {
  const columns = columnsOf(job);
  for (let row = from; row < to; row++) {
    let at = rowStartOf(job)[row];
    while (columns[at] < row) at++;
    out[row] = valuesOf(job)[at];
  }
  return 0;
}

function buildPattern(job: Job): void {
  const columns = columnsOf(job);
  const rowStart = rowStartOf(job);
  for (let row = 0, end = 0; row < job.n; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1] && columns[at] <= row; at++) job.columns[end++] = columns[at];
    job.rowStart[row + 1] = end;
  }
}

function copyRows(job: Job, _x: Vector, _v: Vector, values: Vector, from: i32, to: i32): f64 {
  for (let row = from; row < to; row++) {
    const start = job.rowStart[row];
    const end = job.rowStart[row + 1];
    const source = valuesOf(job).from(rowStartOf(job)[row] - start);
    for (let at = start; at < end; at++) values[at] = source[at];
  }
  return 0;
}

export function sparse(job: Job): void {
  const stage = job.addStage(true, true);
  stage.use(Op.Value, (job, x, _v, out, from, to) => multiply(job, x, out, from, to));
  stage.use(Op.Product, (job, _x, v, out, from, to) => multiply(job, v, out, from, to));
  stage.use(Op.Diagonal, diagonal);
  stage.use(Op.Hessian, copyRows);
  stage.gradient = stage.value;
  job.hessianEntries = job.patternEntries = (job.parameters[0] + job.n) / 2;
  job.buildPattern = buildPattern;
  job.storesRows = true;
}
