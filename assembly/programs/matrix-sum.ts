// An inner sum that is a dense matrix of data times a stretch of x, as in a linear fit. A term's own kernel would take
// one row at a time. Four at a time read x, and add to the output, a quarter as often.
// The four come from the four quarters of the matrix, so that memory is read in long streams however short a row is.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { Vector } from "../simd/arrays";
import { k, sumLanes } from "../simd/lanes";
import { programOf, Sweep } from "./records";

/** src/core/formula/load/matrix-sum.ts allows no matrix with fewer rows. */
export const MATRIX_ROWS: i32 = 4;
/** Longer rows are added up in pieces, which keeps their sums accurate. */
const LONGEST_PIECE: i32 = 1024;
/** The way back takes the rows in blocks of about so many entries. */
const BLOCK_ENTRIES: i32 = 1 << 15;

// A run's offsets are those of its one slot, its target and its one column.
@inline function firstVariable(sweep: Sweep): i32 { return sweep.runs.offset(0); }
@inline function rowStep(sweep: Sweep): i32 { return sweep.run(1).offset(2) - sweep.runs.offset(2); }
@inline function rowOf(job: Job, sweep: Sweep, row: i32): Vector {
  return changetype<Vector>(programOf(job)).from(sweep.runs.offset(2) + row * rowStep(sweep));
}

/** Of four rows that lie `apart` doubles from each other, to sums that lie `quarter` from each other. */
@inline function addFourDots(sums: Vector, quarter: i32, a: Vector, apart: i32, x: Vector, from: i32, to: i32): void {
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
  const isOdd = j < to;
  sums.add(0, sumLanes(ofA) + (isOdd ? a[j] * x[j] : 0));
  sums.add(quarter, sumLanes(ofB) + (isOdd ? b[j] * x[j] : 0));
  sums.add(2 * quarter, sumLanes(ofC) + (isOdd ? c[j] * x[j] : 0));
  sums.add(3 * quarter, sumLanes(ofD) + (isOdd ? d[j] * x[j] : 0));
}

function addProduct(job: Job, sweep: Sweep, x: Vector, sums: Vector): void {
  const length = sweep.runs.count;
  const quarter = sweep.runCount / MATRIX_ROWS;
  const apart = quarter * rowStep(sweep);
  for (let row = 0; row < quarter; row++) {
    for (let from = 0; from < length; from += LONGEST_PIECE) {
      addFourDots(sums.from(row), quarter, rowOf(job, sweep, row), apart, x, from, min(from + LONGEST_PIECE, length));
    }
  }
  for (let row = MATRIX_ROWS * quarter; row < sweep.runCount; row++) {
    const entries = rowOf(job, sweep, row);
    for (let j = 0; j < length; j++) sums.add(row, entries[j] * x[j]);
  }
}

/** The sums, and for a product their tangents, must have been cleared. */
export function multiplyByMatrix(job: Job, sweep: Sweep): void {
  const program = programOf(job);
  const task = job.task;
  const first = firstVariable(sweep);
  const target = sweep.target(sweep.runs);
  const needsValues = task.op != Op.Product || !program.isLinear;
  if (needsValues) addProduct(job, sweep, task.x.from(first), program.sums.from(target));
  if (task.op == Op.Product) addProduct(job, sweep, task.v.from(first), program.sumTangents.from(target));
}

@inline function addFourRows(out: Vector, weights: Vector, quarter: i32, a: Vector, apart: i32, length: i32): void {
  const b = a.from(apart);
  const c = b.from(apart);
  const d = c.from(apart);
  const ofA = weights[0];
  const ofB = weights[quarter];
  const ofC = weights[2 * quarter];
  const ofD = weights[3 * quarter];
  let j = 0;
  for (; j + 2 <= length; j += 2) {
    out.addPair(j, k(ofA) * a.pair(j) + k(ofB) * b.pair(j) + (k(ofC) * c.pair(j) + k(ofD) * d.pair(j)));
  }
  if (j < length) out.add(j, ofA * a[j] + ofB * b[j] + (ofC * c[j] + ofD * d[j]));
}

/** From the last block back, since the rows that were read last are the likeliest to be still in the cache. */
export function addTransposedProduct(job: Job, sweep: Sweep): void {
  const program = programOf(job);
  const out = job.task.out.from(firstVariable(sweep));
  const adjoints = job.task.op == Op.Product ? program.adjointTangents : program.adjoints;
  const weights = adjoints.from(sweep.target(sweep.runs));
  const length = sweep.runs.count;
  const quarter = sweep.runCount / MATRIX_ROWS;
  const apart = quarter * rowStep(sweep);
  const block = max(BLOCK_ENTRIES / length, 1);
  for (let end = quarter; end > 0; end -= block) {
    for (let row = max(end - block, 0); row < end; row++) {
      addFourRows(out, weights.from(row), quarter, rowOf(job, sweep, row), apart, length);
    }
  }
  for (let row = MATRIX_ROWS * quarter; row < sweep.runCount; row++) {
    const entries = rowOf(job, sweep, row);
    for (let j = 0; j < length; j++) out.add(j, weights[row] * entries[j]);
  }
}
