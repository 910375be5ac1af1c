// How the grid driver stores a Hessian. A node's row is complete once the cells below it and beside it are known, so
// every entry is stored once, straight into its row.
import { Job } from "../core/job";
import { setIfPresent } from "../hessian/entries";
import { BUFFER_ROW, CHUNK, hasPair, pairOf } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { firstLane, secondLane } from "../simd/lanes";
import { A, B, C, D } from "./term";

/** The buffer has a row for each pair of corners. Before its first cell stands the last one of the chunk before. */
const BUFFER_LENGTH = 10 * BUFFER_ROW;
const BUFFER_MARGIN = 2;
/** The entries of a node's row, from left to right. */
const enum Entry { SouthWest, South, SouthEast, West, Own, Count }

@inline export function pendingLength(side: i32): i32 { return (side + 5) & ~1; }

export function scratchForRows(side: i32): i32 { return BUFFER_LENGTH + Entry.Count * pendingLength(side); }

@inline function cells(buffer: Vector, p: i32, q: i32, t: i32): v128 {
  return buffer.pair(pairOf(p, q) * BUFFER_ROW + t);
}

function storeAtEdge(job: Job, values: Vector, side: i32, i: i32, j: i32, entry: Entry, value: f64): void {
  const column = entry < Entry.West ? i + entry - Entry.South : i + entry - Entry.Own;
  const row = entry < Entry.West ? j - 1 : j;
  if (min(i, min(column, row)) < 1 || max(i, column) > side) return;
  setIfPresent(job, values, (j - 1) * side + i - 1, (row - 1) * side + column - 1, value);
}

function storePairAtEdge(job: Job, values: Vector, side: i32, i: i32, j: i32, entry: Entry, value: v128): void {
  storeAtEdge(job, values, side, i, j, entry, firstLane(value));
  storeAtEdge(job, values, side, i + 1, j, entry, secondLane(value));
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

/** Nodes [from, to) of row j. */
function storeNodes(job: Job, values: Vector, room: Vector, side: i32, j: i32, from: i32, to: i32): void {
  const pairs = job.stage(0).pairs;
  const hasSouthWest = hasPair(pairs, D, A);
  const hasSouth = hasPair(pairs, C, A) || hasPair(pairs, D, B);
  const hasSouthEast = hasPair(pairs, C, B);
  const hasWest = hasPair(pairs, B, A) || hasPair(pairs, D, C);
  const length = <i32>hasSouthWest + <i32>hasSouth + <i32>hasSouthEast + <i32>hasWest + 1;
  const buffer = room.from(BUFFER_MARGIN);
  const gap = pendingLength(side);
  const stores = j > 0 && !job.isLeadIn;
  const innerCount = stores && j > 1 && j < side ? max(side - 3, 0) : 0;

  for (let i = from; i < to; i += 2) {
    const t = i - from;
    const pending = room.from(BUFFER_LENGTH + i);
    const southWest = pending.pair(Entry.SouthWest * gap);
    const south = pending.pair(Entry.South * gap);
    const southEast = pending.pair(Entry.SouthEast * gap);
    const west = pending.pair(Entry.West * gap) + cells(buffer, B, A, t - 1);
    const own = pending.pair(Entry.Own * gap) + (cells(buffer, A, A, t) + cells(buffer, B, B, t - 1));
    pending.setPair(Entry.SouthWest * gap, cells(buffer, D, A, t - 1));
    pending.setPair(Entry.South * gap, cells(buffer, C, A, t) + cells(buffer, D, B, t - 1));
    pending.setPair(Entry.SouthEast * gap, cells(buffer, C, B, t));
    pending.setPair(Entry.West * gap, cells(buffer, D, C, t - 1));
    pending.setPair(Entry.Own * gap, cells(buffer, C, C, t) + cells(buffer, D, D, t - 1));

    if (<u32>(i - 2) < <u32>innerCount) {
      let at = job.rowStart[(j - 1) * side + i - 1];
      if (hasSouthWest) values.scatter(at, at++ + length, southWest);
      if (hasSouth) values.scatter(at, at++ + length, south);
      if (hasSouthEast) values.scatter(at, at++ + length, southEast);
      if (hasWest) values.scatter(at, at++ + length, west);
      values.scatter(at, at + length, own);
    } else if (stores) {
      storePairAtEdge(job, values, side, i, j, Entry.SouthWest, southWest);
      storePairAtEdge(job, values, side, i, j, Entry.South, south);
      storePairAtEdge(job, values, side, i, j, Entry.SouthEast, southEast);
      storePairAtEdge(job, values, side, i, j, Entry.West, west);
      storePairAtEdge(job, values, side, i, j, Entry.Own, own);
    }
  }
}

/** The row of nodes j, from the row of cells j. `room` is part of the scratch. */
export function storeRow(
  job: Job, x: Vector, values: Vector, room: Vector, side: i32, j: i32, firstTerm: i32, ring: bool,
): void {
  const stage = job.stage(0);
  const buffer = room.from(BUFFER_MARGIN);
  for (let from = 0; from <= side; from += CHUNK) {
    const to = min(from + CHUNK, side + 1);
    for (let pair = 0; pair < 10; pair++) buffer[pair * BUFFER_ROW - 1] = buffer[pair * BUFFER_ROW + CHUNK - 1];
    call_indirect<f64>(stage.termHessian, job, x, x, buffer, firstTerm + from, firstTerm + to);
    if (!ring) dropRing(buffer, side, j, from, to);
    storeNodes(job, values, room, side, j, from, to);
  }
}
