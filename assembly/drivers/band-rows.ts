// How the band driver stores a Hessian. Each diagonal of it is handled as band-vector.ts handles a vector, and so are
// the first column and the last row; these are the channels. Every entry is stored once, straight into its row.
import { Job } from "../core/job";
import { positionOf, setIfPresent } from "../hessian/entries";
import { SLOTS } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { firstLanes, k, keep, secondLanes, straddle, sumLanes } from "../simd/lanes";
import { carry, entry, entryCarry, Register, share, unrolled } from "../simd/registers";
import { Hub } from "./band-hubs";
import { strideOf, widthOf } from "./band-shape";
import { A, addEntryShare, FIRST, hasEntry, hasShare, LAST } from "./term";

/** Between tiles the carries wait in the scratch. */
export const ROW_CARRIES = 2 * SLOTS * SLOTS;

/** How many entries lie to the right of a channel's, in the rows of a slot. The diagonal is always there. */
@inline function fromRowEnd(slot: i32, channel: i32): i32 {
  return <i32>popcnt((Register.entries >> <u64>(SLOTS * slot) | 1) & ((<u64>1 << <u64>channel) - 1));
}

/** Near the ends rows are irregular, so an entry may be elsewhere than usual, or absent. */
function storeAtEdge(job: Job, values: Vector, variable: i32, channel: i32, fromEnd: i32, rows: i32, value: f64): void {
  const row = channel == LAST ? job.n - 1 : variable;
  let column = variable - channel;
  if (channel == FIRST) column = 0;
  if (channel == LAST) column = variable;
  if (job.isLeadIn || column < 0 || variable >= rows || (channel == FIRST && variable <= 0)) return;
  const usual = channel == LAST ? job.lastRow + column : job.rowStart[row + 1] - 1 - fromEnd;
  const inRow = usual >= job.rowStart[row] && usual < job.rowStart[row + 1];
  if (inRow && job.columns[usual] == column) values[usual] = value;
  else setIfPresent(job, values, row, column, value);
}

@inline export function keepEntries<F>(mask: v128): void {
  for (let p = 0; p < unrolled(widthOf<F>()); p++) {
    for (let c = 0; c < unrolled(SLOTS); c++) {
      if (c <= p || c >= FIRST) entry[SLOTS * p + c] = keep(mask, entry[SLOTS * p + c]);
    }
  }
}

export class RowOutput<F> {
  @inline begin(job: Job, values: Vector, from: i32): void {
    for (let p = 0; p < unrolled(widthOf<F>()); p++) {
      for (let c = 0; c < unrolled(SLOTS); c++) {
        if (p >= strideOf<F>() && (c < widthOf<F>() || c >= FIRST)) {
          entryCarry[SLOTS * p + c] = from == 0 ? k(0) : job.scratch.pair(2 * (SLOTS * p + c));
        }
      }
    }
    carry[FIRST] = k(0);
    carry[LAST] = k(0);
    carry[A] = k(0);
    // Away from its ends the last row is full, if it is used at all.
    const middle = job.n / 2;
    if (job.lastRow == 0) job.lastRow = positionOf(job, job.n - 1, middle) - middle;
    Register.pairCursor = values.address(job.lastRow);
  }

  @inline store(job: Job, values: Vector, i: i32, atEdge: bool): void {
    const stride = strideOf<F>();
    for (let back = 0; back < unrolled(widthOf<F>() - strideOf<F>()); back++) {
      const p = widthOf<F>() - 1 - back;
      for (let c = 0; c < unrolled(SLOTS); c++) {
        const at = SLOTS * p + c;
        if ((c < widthOf<F>() || c >= FIRST) && hasEntry(at)) {
          addEntryShare(at - SLOTS * stride, straddle(entryCarry[at], entry[at]));
          entryCarry[at] = entry[at];
        }
      }
    }

    const rows = hasEntry(LAST) ? job.n - 1 : job.n;
    const rowEnds = job.rowStart.from(i + 1);
    for (let p = 0; p < unrolled(strideOf<F>()); p++) {
      if (!hasEntry(SLOTS * p)) addEntryShare(SLOTS * p, k(0));
      const first = atEdge ? 0 : rowEnds[p] - 1;
      const second = atEdge ? 0 : rowEnds[p + stride] - 1;
      // Neighbours in a row are stored two at a time.
      let toTheRight = k(0);
      for (let c = 0; c < unrolled(SLOTS); c++) {
        if ((c < widthOf<F>() || c >= FIRST) && hasEntry(SLOTS * p + c)) {
          const value = entry[SLOTS * p + c];
          if (atEdge) {
            storeAtEdge(job, values, i + p, c, fromRowEnd(p, c), rows, f64x2.extract_lane(value, 0));
            storeAtEdge(job, values, i + p + stride, c, fromRowEnd(p, c), rows, f64x2.extract_lane(value, 1));
          } else if (c == LAST) {
            changetype<Vector>(Register.pairCursor).setPair(i, value);
          } else if (fromRowEnd(p, c) % 2 == 1) {
            values.setPair(first - fromRowEnd(p, c), firstLanes(value, toTheRight));
            values.setPair(second - fromRowEnd(p, c), secondLanes(value, toTheRight));
          } else if (fromRowEnd(p, c) + 1 == fromRowEnd(p, LAST)) {
            values.scatter(first - fromRowEnd(p, c), second - fromRowEnd(p, c), value);
          } else {
            toTheRight = value;
          }
        }
      }
    }
    if (hasShare(FIRST)) carry[FIRST] = carry[FIRST] + share[FIRST];
    if (hasShare(LAST)) carry[LAST] = carry[LAST] + share[LAST];
    if (hasShare(A)) carry[A] = carry[A] + share[A];
  }

  @inline end(job: Job, values: Vector, _from: i32, to: i32, _start: i32, _end: i32): void {
    const n = job.n;
    if (hasShare(FIRST)) job.totals.add(Hub.First, sumLanes(carry[FIRST]));
    if (hasShare(LAST)) job.totals.add(Hub.Last, sumLanes(carry[LAST]));
    if (hasShare(A)) job.totals.add(Hub.Corner, sumLanes(carry[A]));
    for (let p = 0; p < unrolled(widthOf<F>()); p++) {
      for (let c = 0; c < unrolled(SLOTS); c++) {
        if (p >= strideOf<F>() && hasEntry(SLOTS * p + c)) {
          job.scratch.setPair(2 * (SLOTS * p + c), entryCarry[SLOTS * p + c]);
        }
      }
    }
    if (to < n) return;
    // No tile has stored these, and their totals are yet to be added.
    if (hasEntry(LAST)) values[job.rowStart[n] - 1] = 0;
    if (hasShare(A)) setIfPresent(job, values, n - 1, 0, 0);
  }
}
