// How the band driver stores regular rows of a Hessian. Each channel of band-plan.ts is handled as band-vector.ts
// handles a vector, so every entry is stored once. The kernel's `out` is its first entry, and its `v` the last row.
import { Job } from "../core/job";
import { SLOTS } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { firstLanes, k, keep, secondLanes, straddle, sumLanes } from "../simd/lanes";
import { carry, entry, entryCarry, Register, share, unrolled } from "../simd/registers";
import { Hub } from "./band-hubs";
import { RowPlan } from "./band-plan";
import { strideOf, widthOf } from "./band-shape";
import { addUpEntries, bufferEntries, bufferOf, isWide, keepBuffered, keepLastTerms, lineOf } from "./band-wide";
import { A, addEntryShare, FIRST, hasEntry, hasShare, LAST } from "./term";

/** The doubles at the start of the scratch in which entries wait for later rows. */
@inline export function waitingRoom<F>(): i32 {
  return isWide<F>() ? lineOf(widthOf<F>(), FIRST) : 2 * SLOTS * widthOf<F>();
}

/** Straight after a term, so that its entries need not stay in registers. */
@inline export function takeEntries<F>(): void {
  if (isWide<F>()) bufferEntries<F>(changetype<Vector>(Register.bufferCursor));
}

@inline export function keepEntries<F>(mask: v128): void {
  if (isWide<F>()) keepBuffered<F>(changetype<Vector>(Register.bufferCursor), mask);
  for (let p = 0; p < unrolled(widthOf<F>()); p++) {
    for (let c = 0; c < unrolled(SLOTS); c++) {
      if (c <= p || c >= FIRST) entry[SLOTS * p + c] = keep(mask, entry[SLOTS * p + c]);
    }
  }
}

/** Adds what earlier terms have for these rows, and keeps what these terms have for later ones. */
@inline function carryEntries<F>(): void {
  for (let back = 0; back < unrolled(widthOf<F>() - strideOf<F>()); back++) {
    const p = widthOf<F>() - 1 - back;
    for (let c = 0; c < unrolled(SLOTS); c++) {
      const at = SLOTS * p + c;
      if ((c < widthOf<F>() || c >= FIRST) && hasEntry(at)) {
        addEntryShare(at - SLOTS * strideOf<F>(), straddle(entryCarry[at], entry[at]));
        entryCarry[at] = entry[at];
      }
    }
  }
}

/** From left to right, with neighbours in memory stored two at a time. */
@inline function storeTwoTerms<F>(): void {
  const first = changetype<Vector>(Register.rowCursor);
  const second = changetype<Vector>(Register.rowCursor + Register.rowStep);
  let count = 0;
  let waiting = k(0);
  for (let p = 0; p < unrolled(strideOf<F>()); p++) {
    if (!hasEntry(SLOTS * p)) addEntryShare(SLOTS * p, k(0));
    for (let back = 0; back < unrolled(LAST); back++) {
      const c = FIRST - back;
      if ((c < widthOf<F>() || c == FIRST) && hasEntry(SLOTS * p + c)) {
        if (count % 2 == 1) {
          first.setPairAhead(count - 1, firstLanes(waiting, entry[SLOTS * p + c]));
          second.setPairAhead(count - 1, secondLanes(waiting, entry[SLOTS * p + c]));
        }
        waiting = entry[SLOTS * p + c];
        count++;
      }
    }
  }
  if (count % 2 == 1) {
    v128.store_lane<f64>(first.address(count - 1), waiting, 0);
    v128.store_lane<f64>(second.address(count - 1), waiting, 1);
  }
  if (hasEntry(LAST)) v128.store(Register.lastRowCursor, entry[LAST]);
  Register.rowCursor += 2 * Register.rowStep;
  Register.lastRowCursor += 16;
}

@inline function storeBuffered<F>(job: Job, from: i32, count: i32): void {
  const buffered = Register.entries;
  const buffer = bufferOf(job);
  if (from == 0) keepLastTerms<F>(job, 0);
  for (let t = 0; t < count; t += 2) {
    Register.entries = buffered;
    Register.entries = addUpEntries<F>(buffer.from(t));
    storeTwoTerms<F>();
  }
  Register.entries = buffered;
  keepLastTerms<F>(job, count);
}

export class RowOutput<F> {
  @inline begin(job: Job, lastRow: Vector, rows: Vector, from: i32): void {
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
    Register.bufferCursor = bufferOf(job).address(0);
    Register.lastRowCursor = lastRow.address(0);
    Register.rowCursor = rows.address(0);
    Register.rowStep = <usize>RowPlan.of(job).step << 3;
  }

  @inline store(_job: Job, _rows: Vector, _i: i32, _atEdge: bool): void {
    if (isWide<F>()) {
      Register.bufferCursor += 16;
    } else {
      carryEntries<F>();
      storeTwoTerms<F>();
    }
    if (hasShare(FIRST)) carry[FIRST] = carry[FIRST] + share[FIRST];
    if (hasShare(LAST)) carry[LAST] = carry[LAST] + share[LAST];
    if (hasShare(A)) carry[A] = carry[A] + share[A];
  }

  /** After the variables [start, end) were stored. */
  @inline end(job: Job, _rows: Vector, from: i32, _to: i32, start: i32, end: i32): void {
    if (hasShare(FIRST)) job.totals.add(Hub.First, sumLanes(carry[FIRST]));
    if (hasShare(LAST)) job.totals.add(Hub.Last, sumLanes(carry[LAST]));
    if (hasShare(A)) job.totals.add(Hub.Corner, sumLanes(carry[A]));
    if (isWide<F>()) {
      storeBuffered<F>(job, from, (end - start) / strideOf<F>());
      return;
    }
    for (let p = 0; p < unrolled(widthOf<F>()); p++) {
      for (let c = 0; c < unrolled(SLOTS); c++) {
        if (p >= strideOf<F>() && hasEntry(SLOTS * p + c)) {
          job.scratch.setPair(2 * (SLOTS * p + c), entryCarry[SLOTS * p + c]);
        }
      }
    }
  }
}
