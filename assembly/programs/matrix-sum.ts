// An inner sum that is a dense matrix of data times a stretch of x, as in a linear fit. A term's own kernel would take
// one row at a time. Four at a time read x, and add to the output, a quarter as often.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { Vector } from "../simd/arrays";
import { firstLanes, k, secondLanes, sumLanes } from "../simd/lanes";
import { programOf, Sweep } from "./records";

/** src/core/formula/load/matrix-sum.ts allows no matrix with fewer rows. */
export const MATRIX_ROWS: i32 = 4;
/** Longer rows are added up in pieces, which keeps their sums accurate. */
const LONGEST_PIECE: i32 = 1024;

/** A run's offsets are those of its one slot, its target and its one column. */
@inline function rowOf(job: Job, sweep: Sweep, row: i32): Vector {
  return changetype<Vector>(programOf(job)).from(sweep.run(row).offset(2));
}

@inline function laneSums(a: v128, b: v128): v128 { return firstLanes(a, b) + secondLanes(a, b); }

/** Adds to four sums. The rows lie `apart` doubles from each other. */
@inline function addFourDots(sums: Vector, a: Vector, apart: i32, x: Vector, from: i32, to: i32): void {
  const b = a.from(apart);
  const c = b.from(apart);
  const d = c.from(apart);
  let ofA = k(0);
  let ofB = k(0);
  let ofC = k(0);
  let ofD = k(0);
  let j = from;
  for (; j + 2 <= to; j += 2) {
    const pair = x.pair(j);
    ofA = ofA + a.pair(j) * pair;
    ofB = ofB + b.pair(j) * pair;
    ofC = ofC + c.pair(j) * pair;
    ofD = ofD + d.pair(j) * pair;
  }
  sums.addPair(0, laneSums(ofA, ofB));
  sums.addPair(2, laneSums(ofC, ofD));
  if (j < to) {
    sums.addPair(0, a.gather(j, j + apart) * k(x[j]));
    sums.addPair(2, c.gather(j, j + apart) * k(x[j]));
  }
}

function setFourDots(sums: Vector, a: Vector, apart: i32, x: Vector, length: i32): void {
  sums.setPair(0, k(0));
  sums.setPair(2, k(0));
  for (let from = 0; from < length; from += LONGEST_PIECE) {
    addFourDots(sums, a, apart, x, from, min(from + LONGEST_PIECE, length));
  }
}

export function multiplyByMatrix(job: Job, sweep: Sweep): void {
  const program = programOf(job);
  const task = job.task;
  const run = sweep.runs;
  const apart = sweep.run(1).offset(2) - run.offset(2);
  const x = task.x.from(run.offset(0));
  const v = task.v.from(run.offset(0));
  const sums = program.sums.from(sweep.target(run));
  const tangents = program.sumTangents.from(sweep.target(run));
  for (let next = 0; next < sweep.runCount; next += MATRIX_ROWS) {
    // The last four may repeat some rows.
    const row = min(next, sweep.runCount - MATRIX_ROWS);
    const a = rowOf(job, sweep, 0).from(row * apart);
    setFourDots(sums.from(row), a, apart, x, run.count);
    if (task.op == Op.Product) setFourDots(tangents.from(row), a, apart, v, run.count);
  }
}

@inline function addFourRows(out: Vector, a: Vector, apart: i32, length: i32, ofAB: v128, ofCD: v128): void {
  const b = a.from(apart);
  const c = b.from(apart);
  const d = c.from(apart);
  const ofA = firstLanes(ofAB, ofAB);
  const ofB = secondLanes(ofAB, ofAB);
  const ofC = firstLanes(ofCD, ofCD);
  const ofD = secondLanes(ofCD, ofCD);
  let j = 0;
  for (; j + 2 <= length; j += 2) {
    out.addPair(j, ofA * a.pair(j) + ofB * b.pair(j) + (ofC * c.pair(j) + ofD * d.pair(j)));
  }
  if (j < length) out.add(j, sumLanes(ofAB * a.gather(j, j + apart) + ofCD * c.gather(j, j + apart)));
}

/** From the last row back, since those that were read last are the likeliest to be still in the cache. */
export function addTransposedProduct(job: Job, sweep: Sweep): void {
  const program = programOf(job);
  const run = sweep.runs;
  const first = rowOf(job, sweep, 0);
  const apart = sweep.run(1).offset(2) - run.offset(2);
  const out = job.task.out.from(run.offset(0));
  const weights = (job.task.op == Op.Product ? program.adjointTangents : program.adjoints).from(sweep.target(run));
  const length = run.count;
  let row = sweep.runCount - MATRIX_ROWS;
  for (; row >= 0; row -= MATRIX_ROWS) {
    addFourRows(out, first.from(row * apart), apart, length, weights.pair(row), weights.pair(row + 2));
  }
  for (row += MATRIX_ROWS - 1; row >= 0; row--) {
    for (let j = 0; j < length; j++) out.add(j, weights[row] * first[row * apart + j]);
  }
}
