// One tile of a band's Hessian. The kernel knows only regular rows, which keeps its loop tight. It stores those
// straight into the matrix, and the others into a buffer, from which each entry is put in its place.
import { Job } from "../core/job";
import { setIfPresent } from "../hessian/entries";
import { SLOTS } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { columnOf, RowPlan, Stretch } from "./band-plan";
import { FIRST, LAST } from "./term";

/** Irregular rows are stored this many at a time. Divisible by twice every stride. */
const PIECE = 24;
/** With the rows before variable 0 that the first terms may have. */
const BUFFERED_ROWS = 2 * PIECE;

/** In the scratch: the buffer for the last row, and that for the others. */
export const IRREGULAR_ROOM = BUFFERED_ROWS * SLOTS;

@inline function runKernel(job: Job, x: Vector, lastRow: Vector, rows: Vector, step: i32, from: i32, to: i32): void {
  const plan = RowPlan.of(job);
  plan.step = step;
  call_indirect<f64>(plan.kernel, job, x, lastRow, rows, from, to);
}

function storeRegular(job: Job, x: Vector, values: Vector, stretch: Stretch, from: i32, to: i32): void {
  const plan = RowPlan.of(job);
  for (let row = from; row < to; row += plan.mostRows) {
    const rows = values.from(stretch.first + (row - stretch.from) / plan.stride * stretch.step);
    runKernel(job, x, values.from(plan.lastRow + row), rows, stretch.step, row, min(row + plan.mostRows, to));
  }
}

/**
 * From the diagonal leftwards, past any entries of other stages.
 * @param end just past the row's entries in the buffer
 */
@inline function placeRow(job: Job, values: Vector, row: i32, channels: i32, end: Vector): void {
  const columns = job.columns;
  const first = job.rowStart[row];
  let at = job.rowStart[row + 1] - 1;
  let source = end;
  for (let left = channels; left; left &= left - 1) {
    const channel = ctz(left);
    const column = columnOf(row, channel);
    source = source.from(-1);
    if (channel == FIRST) at = first;
    while (at > first && columns[at] > column) at--;
    // The first column of row 0 is its diagonal, which has been placed.
    const isPlaced = channel == FIRST && row == 0;
    if (columns[at] == column && !isPlaced) values[at] = source[0];
  }
}

function storeIrregular(job: Job, x: Vector, values: Vector, from: i32, to: i32): void {
  const plan = RowPlan.of(job);
  const start = from == 0 ? plan.start : from;
  const lastRow = job.scratch.from(plan.waitingRoom);
  const buffer = lastRow.from(BUFFERED_ROWS);
  runKernel(job, x, lastRow, buffer, plan.entriesPerTerm, from, to);
  if (job.isLeadIn) return;

  const hasLastRow = plan.has(0, LAST);
  const end = min(to, job.n - <i32>hasLastRow);
  let entries = buffer.from((from - start) / plan.stride * plan.entriesPerTerm);
  for (let row = from; row < end; row++) {
    const slot = row % plan.stride;
    entries = entries.from(plan.entriesOf(slot));
    placeRow(job, values, row, plan.channelsOf(slot), entries);
    if (hasLastRow) setIfPresent(job, values, job.n - 1, row, lastRow[row - start]);
  }
}

function storeInPieces(job: Job, x: Vector, values: Vector, from: i32, to: i32): void {
  for (let row = from; row < to; row += PIECE) storeIrregular(job, x, values, row, min(row + PIECE, to));
}

export function storeBandRows(job: Job, x: Vector, _v: Vector, values: Vector, from: i32, to: i32): f64 {
  const plan = RowPlan.of(job);
  let done = from;
  for (let s = 0; s < plan.stretchCount && !job.isLeadIn; s++) {
    const stretch = plan.stretch(s);
    const first = max(stretch.from, from);
    const end = min(stretch.to, to);
    if (first >= end) continue;
    if (done < first) storeInPieces(job, x, values, done, first);
    storeRegular(job, x, values, stretch, first, end);
    done = end;
  }
  if (done < to) storeInPieces(job, x, values, done, to);
  if (to < job.n) return 0;

  // No tile has stored these, and their totals are yet to be added.
  if (plan.has(0, LAST)) values[job.rowStart[job.n] - 1] = 0;
  if (plan.hasCorner) setIfPresent(job, values, job.n - 1, 0, 0);
  return 0;
}
