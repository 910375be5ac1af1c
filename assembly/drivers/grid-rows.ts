// How the grid driver stores a Hessian. A node's row is complete once the cells below it and beside it are known, so
// every entry is stored once, straight into its row.
import { Job } from "../core/job";
import { setIfPresent } from "../hessian/entries";
import { BUFFER_ROW, BATCH, hasPair, pairOf } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { firstLane, secondLane } from "../simd/lanes";
import { entry, unrolled } from "../simd/registers";
import { A, B, C, D } from "./term";

/** The buffer has a row for each pair of corners. Before its first cell stands the last one of the batch before. */
const BUFFER_LENGTH = 10 * BUFFER_ROW;
const BUFFER_MARGIN = 2;
/** The entries of a node's row, from left to right. */
const enum Entry { SouthWest, South, SouthEast, West, Own, Count }

@inline export function pendingLength(side: i32): i32 { return (side + 5) & ~1; }

export function scratchForRows(side: i32): i32 { return BUFFER_LENGTH + Entry.Count * pendingLength(side); }

/** An entry of two cells: those of two nodes, or with `back` = 1 those before them. */
@inline function cells(before: Vector, p: i32, q: i32, back: i32): v128 {
  return before.pairAhead(pairOf(p, q) * BUFFER_ROW + 1 - back);
}

function storeAtEdge(job: Job, values: Vector, side: i32, i: i32, j: i32, which: Entry, value: f64): void {
  const column = which < Entry.West ? i + which - Entry.South : i + which - Entry.Own;
  const row = which < Entry.West ? j - 1 : j;
  if (min(i, min(column, row)) < 1 || max(i, column) > side) return;
  setIfPresent(job, values, (j - 1) * side + i - 1, (row - 1) * side + column - 1, value);
}

function storePairAtEdge(job: Job, values: Vector, side: i32, i: i32, j: i32, which: Entry, value: v128): void {
  storeAtEdge(job, values, side, i, j, which, firstLane(value));
  storeAtEdge(job, values, side, i + 1, j, which, secondLane(value));
}

/** Without the ring, the cells that touch it do not count. */
function dropRing(buffer: Vector, side: i32, j: i32, from: i32, to: i32): void {
  const isRingRow = j == 0 || j == side;
  for (let pair = 0; pair < 10; pair++) {
    const row = buffer.from(pair * BUFFER_ROW - from);
    if (isRingRow) row.clear(from, to);
    if (from == 0) row[0] = 0;
    if (to > side) row[side] = 0;
  }
}

/** Sets the entries of two nodes, and leaves what their cells have for the nodes above in `pending`. */
@inline function completeNodes(before: Vector, pending: Vector): void {
  entry[Entry.SouthWest] = pending.pairAhead(2 * Entry.SouthWest);
  entry[Entry.South] = pending.pairAhead(2 * Entry.South);
  entry[Entry.SouthEast] = pending.pairAhead(2 * Entry.SouthEast);
  entry[Entry.West] = pending.pairAhead(2 * Entry.West) + cells(before, B, A, 1);
  entry[Entry.Own] = pending.pairAhead(2 * Entry.Own) + (cells(before, A, A, 0) + cells(before, B, B, 1));
  pending.setPairAhead(2 * Entry.SouthWest, cells(before, D, A, 1));
  pending.setPairAhead(2 * Entry.South, cells(before, C, A, 0) + cells(before, D, B, 1));
  pending.setPairAhead(2 * Entry.SouthEast, cells(before, C, B, 0));
  pending.setPairAhead(2 * Entry.West, cells(before, D, C, 1));
  pending.setPairAhead(2 * Entry.Own, cells(before, C, C, 0) + cells(before, D, D, 1));
}

@inline function pendingAt(room: Vector, i: i32): Vector { return room.from(BUFFER_LENGTH + Entry.Count * i); }

/** Nodes [from, to) of row j. `before` is indexed by i, and gives the cell before. */
function storeEdgeNodes(
  job: Job, values: Vector, room: Vector, before: Vector, side: i32, j: i32, from: i32, to: i32,
): void {
  for (let i = from; i < to; i += 2) {
    completeNodes(before.from(i), pendingAt(room, i));
    if (j == 0 || job.isLeadIn) continue;
    for (let e = 0; e < unrolled(Entry.Count); e++) storePairAtEdge(job, values, side, i, j, e, entry[e]);
  }
}

/** The same for nodes that have all their neighbours. `rows` starts with the first of them. */
function storeInnerNodes(pairs: u64, rows: Vector, room: Vector, before: Vector, from: i32, to: i32): void {
  const hasSouthWest = hasPair(pairs, D, A);
  const hasSouth = hasPair(pairs, C, A) || hasPair(pairs, D, B);
  const hasSouthEast = hasPair(pairs, C, B);
  const hasWest = hasPair(pairs, B, A) || hasPair(pairs, D, C);
  const length = <i32>hasSouthWest + <i32>hasSouth + <i32>hasSouthEast + <i32>hasWest + 1;
  for (let i = from, at = 0; i < to; i += 2, at += length) {
    completeNodes(before.from(i), pendingAt(room, i));
    if (hasSouthWest) rows.scatter(at, at++ + length, entry[Entry.SouthWest]);
    if (hasSouth) rows.scatter(at, at++ + length, entry[Entry.South]);
    if (hasSouthEast) rows.scatter(at, at++ + length, entry[Entry.SouthEast]);
    if (hasWest) rows.scatter(at, at++ + length, entry[Entry.West]);
    rows.scatter(at, at++ + length, entry[Entry.Own]);
  }
}

/** Nodes [from, to) of row j. */
function storeNodes(job: Job, values: Vector, room: Vector, side: i32, j: i32, from: i32, to: i32): void {
  const before = room.from(BUFFER_MARGIN - 1 - from);
  const isInnerRow = j > 1 && j < side && !job.isLeadIn;
  const firstInner = max(from, 2);
  const endInner = isInnerRow ? min(to, side & ~1) : 0;
  if (firstInner >= endInner) {
    storeEdgeNodes(job, values, room, before, side, j, from, to);
    return;
  }
  const rows = values.from(job.rowStart[(j - 1) * side + firstInner - 1]);
  storeEdgeNodes(job, values, room, before, side, j, from, firstInner);
  storeInnerNodes(job.stage(0).pairs, rows, room, before, firstInner, endInner);
  storeEdgeNodes(job, values, room, before, side, j, endInner, to);
}

/** The row of nodes j, from the row of cells j. `room` is part of the scratch. */
export function storeRow(
  job: Job, x: Vector, values: Vector, room: Vector, side: i32, j: i32, firstTerm: i32, ring: bool,
): void {
  const stage = job.stage(0);
  const buffer = room.from(BUFFER_MARGIN);
  for (let from = 0; from <= side; from += BATCH) {
    const to = min(from + BATCH, side + 1);
    for (let pair = 0; pair < 10; pair++) buffer[pair * BUFFER_ROW - 1] = buffer[pair * BUFFER_ROW + BATCH - 1];
    call_indirect<f64>(stage.termHessian, job, x, x, buffer, firstTerm + from, firstTerm + to);
    if (!ring) dropRing(buffer, side, j, from, to);
    storeNodes(job, values, room, side, j, from, to);
  }
}
