// The Jacobian of a formula's residuals, in a pattern that the host has found.
// A term's kernel stores its slopes one after the other. Where those are its row as it stands, they go straight there.
// Other slopes go through the buffer: some coincide, or are out of order, or belong to inner sums.
import { Job } from "../core/job";
import { BATCH } from "../hessian/terms";
import { Access, Frame, Group, Run, Sweep, Want } from "../programs/records";
import { addRow, callKernel } from "../programs/terms";
import { Vector } from "../simd/arrays";
import { k } from "../simd/lanes";
import { Residuals, residualsOf, SparseRows } from "./records";

/** Where a row has a column, which it must have. */
@inline function placeOf(matrix: SparseRows, row: i32, column: i32): i32 {
  let low = matrix.rowStart[row];
  const columns = matrix.columns;
  // Without a branch on the columns, which would be mispredicted half the time.
  for (let length = matrix.rowStart[row + 1] - low; length > 1; length -= length >> 1) {
    const middle = low + (length >> 1);
    low = select<i32>(middle, low, columns[middle] <= column);
  }
  return low;
}

/** The chain rule: adds `slope` times the derivatives of an inner sum to a row, which has all their columns. */
function addThroughSum(matrix: SparseRows, row: i32, slope: f64, ofSums: SparseRows, sum: i32): void {
  const first = ofSums.rowStart[sum];
  const length = ofSums.rowStart[sum + 1] - first;
  // A sum in a branch that was not taken may have NaN for its derivatives.
  if (slope == 0 || length == 0) return;
  const columns = ofSums.columns.from(first);
  const values = ofSums.values.from(first);
  let at = placeOf(matrix, row, columns[0]);
  let e = 0;
  if (matrix.columns[at + length - 1] == columns[length - 1]) {
    for (; e + 2 <= length; e += 2, at += 2) matrix.values.addPair(at, k(slope) * values.pair(e));
  }
  for (; e < length; e++) {
    while (matrix.columns[at] < columns[e]) at++;
    matrix.values.add(at, slope * values[e]);
  }
}

/**
 * Adds the slopes of the terms [from, to) of a run to a matrix.
 * @param rowStep 1 where each term is a row, and 0 where all add to one
 */
function addSlopes(
  frame: Frame, sweep: Sweep, run: Run, from: i32, to: i32, matrix: SparseRows, rowStep: i32, ofSums: SparseRows,
): void {
  const width = sweep.pairCount;
  const slopes = sweep.pairRow(frame, 0);
  frame.entries = slopes;
  for (let first = from; first < to; first += BATCH) {
    const count = min(BATCH, to - first);
    const firstRow = sweep.target(run) + rowStep * first;
    callKernel(frame, sweep, Want.Hessian, run, first, count);
    for (let e = 0; e < width; e++) {
      const slot = sweep.slot(sweep.pair(e).second);
      const offset = run.offset(sweep.pair(e).second);
      const liesInOrder = width == 1 && rowStep == 0 && !slot.origin && slot.stride == 1;
      if (liesInOrder) addRow(matrix.values.from(placeOf(matrix, firstRow, offset + first)), 1, slopes, count);
      for (let t = 0; t < count && !liesInOrder; t++) {
        const position = slot.position(offset, first + t);
        const row = firstRow + rowStep * t;
        if (position < 0) continue;
        if (slot.origin) addThroughSum(matrix, row, slopes[t * width + e], ofSums, position);
        else matrix.values.add(placeOf(matrix, row, position), slopes[t * width + e]);
      }
    }
  }
}

/** The sums that these read must have been differentiated, and all their own rows cleared. */
export function differentiateSums(job: Job, frame: Frame, group: Group): void {
  const ofSums = residualsOf(job).ofSums;
  for (let s = 0; s < group.sweepCount; s++) {
    const sweep = group.sweep(s);
    for (let r = 0; r < sweep.runCount && sweep.pairCount > 0; r++) {
      addSlopes(frame, sweep, sweep.run(r), 0, sweep.run(r).count, ofSums, 0, ofSums);
    }
  }
}

/** Whether a term's slopes belong to variables, and those rise from one slope to the next. */
@inline function isRowAsItStands(sweep: Sweep, run: Run, term: i32): bool {
  let previous = -1;
  for (let e = 0; e < sweep.pairCount; e++) {
    const slot = sweep.slot(sweep.pair(e).second);
    const position = slot.position(run.offset(sweep.pair(e).second), term);
    if (slot.origin || position <= previous) return false;
    previous = position;
  }
  return true;
}

function areRowsAsTheyStand(sweep: Sweep, run: Run, from: i32, to: i32): bool {
  let isListed = false;
  for (let p = 0; p < sweep.slotCount; p++) isListed = isListed || sweep.slot(p).access == Access.Listed;
  // Positions that move evenly are in order all the way if they are at both ends.
  if (!isListed) return isRowAsItStands(sweep, run, from) && isRowAsItStands(sweep, run, to - 1);
  for (let term = from; term < to; term++) if (!isRowAsItStands(sweep, run, term)) return false;
  return true;
}

function storeRows(frame: Frame, sweep: Sweep, run: Run, from: i32, to: i32, jacobian: SparseRows): void {
  const longest = sweep.gathers ? BATCH : to - from;
  for (let first = from; first < to; first += longest) {
    frame.entries = jacobian.values.from(jacobian.rowStart[sweep.target(run) + first]);
    callKernel(frame, sweep, Want.Hessian, run, first, min(longest, to - first));
  }
}

/** An action for programs/tiles.ts. */
export class FillRows {
  @inline on(frame: Frame, sweep: Sweep, _want: Want, run: Run, from: i32, to: i32): f64 {
    if (sweep.pairCount > 0) fillRows(frame, sweep, run, from, to);
    return 0;
  }
}

function fillRows(frame: Frame, sweep: Sweep, run: Run, from: i32, to: i32): void {
  const residuals = changetype<Residuals>(frame.residuals);
  const jacobian = residuals.jacobian;
  if (areRowsAsTheyStand(sweep, run, from, to)) {
    storeRows(frame, sweep, run, from, to, jacobian);
  } else {
    jacobian.values.clear(jacobian.rowStart[sweep.target(run) + from], jacobian.rowStart[sweep.target(run) + to]);
    addSlopes(frame, sweep, run, from, to, jacobian, 1, residuals.ofSums);
  }
}

/** Turns the derivatives by y into those by x, where `slopes` is dy/dx. */
export function scaleColumns(residuals: Residuals, slopes: Vector): void {
  const columns = residuals.jacobian.columns;
  const values = residuals.jacobian.values;
  const count = residuals.jacobian.rowStart[residuals.baseRows];
  let at = 0;
  for (; at + 2 <= count; at += 2) values.setPair(at, values.pair(at) * slopes.gather(columns[at], columns[at + 1]));
  if (at < count) values[at] = values[at] * slopes[columns[at]];
}
