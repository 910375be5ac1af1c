// The Hessian of a program with inner sums is J' W J. W has the second derivatives of the terms by x and by the sums,
// and J the first derivatives of x and of the sums by x. Zeros of the term matrix are passed over, since a sum in a
// branch that was not taken may have NaN in J.
import { positionOf, search } from "../hessian/entries";
import { Triangle } from "../hessian/triangle";
import { Vector } from "../simd/arrays";
import { k } from "../simd/lanes";
import { addDenseRows, areDenseRows, DENSE_ROWS } from "./dense-rows";
import { Room } from "./records";

/** Then a sum's row of J is its row of the term matrix, less the diagonal entry that closes that. */
@inline function readsOnlyX(room: Room, slopes: i32, n: i32): bool {
  const last = room.termRowStart[slopes + 1] - 2;
  return last < room.termRowStart[slopes] || room.termColumns[last] < n;
}

export function fillJacobian(room: Room, n: i32, sumCount: i32): void {
  const rowStart = room.jacobianRowStart;
  const columns = room.jacobianColumns;
  const values = room.jacobianValues;
  const total = room.accumulator;
  for (let i = 0; i < n; i++) values[i] = 1;
  for (let row = n; row < n + sumCount; row++) {
    const slopes = row + sumCount;
    if (readsOnlyX(room, slopes, n)) {
      const count = <usize>(rowStart[row + 1] - rowStart[row]);
      memory.copy(values.address(rowStart[row]), room.termValues.address(room.termRowStart[slopes]), count << 3);
      continue;
    }
    for (let at = room.termRowStart[slopes]; at < room.termRowStart[slopes + 1] - 1; at++) {
      const slope = room.termValues[at];
      const source = room.termColumns[at];
      if (slope == 0) continue;
      for (let from = rowStart[source]; from < rowStart[source + 1]; from++) {
        total.add(columns[from], slope * values[from]);
      }
    }
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      values[at] = total[columns[at]];
      total[columns[at]] = 0;
    }
  }
}

/** Adds `factor` times the entries [from, to) of J to row i of the Hessian. */
function addToRow(room: Room, from: i32, to: i32, factor: f64, i: i32, hessian: Triangle, values: Vector): void {
  const columns = room.jacobianColumns;
  const source = room.jacobianValues;
  const first = positionOf(hessian, i, columns[from]);
  let at = from;
  // Dense and banded rows line up entry for entry.
  if (hessian.columns[first + (to - 1 - from)] == columns[to - 1]) {
    const target = values.from(first - from);
    for (; at + 2 <= to; at += 2) target.addPair(at, k(factor) * source.pair(at));
    if (at < to) target.add(at, factor * source[at]);
    return;
  }
  for (; at < to; at++) values.add(positionOf(hessian, i, columns[at]), factor * source[at]);
}

/** Adds the lower triangle of `weight` times row a of J, transposed, times row b. */
function addOuterProduct(room: Room, a: i32, b: i32, weight: f64, hessian: Triangle, values: Vector): void {
  const rowStart = room.jacobianRowStart;
  const columns = room.jacobianColumns;
  let end = rowStart[b];
  for (let at = rowStart[a]; at < rowStart[a + 1]; at++) {
    const i = columns[at];
    while (end < rowStart[b + 1] && columns[end] <= i) end++;
    if (end > rowStart[b]) addToRow(room, rowStart[b], end, weight * room.jacobianValues[at], i, hessian, values);
  }
}

export function addHessian(room: Room, sumCount: i32, hessian: Triangle, values: Vector): void {
  const end = hessian.n + sumCount;
  for (let a = 0; a < end; a++) {
    if (a + DENSE_ROWS <= end && areDenseRows(room, a)) {
      addDenseRows(room, a, hessian, values);
      a += DENSE_ROWS - 1;
      continue;
    }
    for (let at = room.termRowStart[a]; at < room.termRowStart[a + 1]; at++) {
      const b = room.termColumns[at];
      const weight = room.termValues[at];
      if (weight != 0) addOuterProduct(room, a, b, weight, hessian, values);
      if (weight != 0 && a != b) addOuterProduct(room, b, a, weight, hessian, values);
    }
  }
}

/** Adds `weight` times the entrywise product of two rows of J, in time that follows the first. */
function addOverlap(room: Room, shorter: i32, longer: i32, weight: f64, out: Vector): void {
  const rowStart = room.jacobianRowStart;
  const columns = room.jacobianColumns;
  const values = room.jacobianValues;
  for (let at = rowStart[shorter]; at < rowStart[shorter + 1]; at++) {
    const other = shorter == longer ? at : search(columns, rowStart[longer], rowStart[longer + 1] - 1, columns[at]);
    if (columns[other] == columns[at]) out.add(columns[at], weight * values[at] * values[other]);
  }
}

export function addDiagonal(room: Room, n: i32, sumCount: i32, out: Vector): void {
  const rowStart = room.jacobianRowStart;
  for (let a = 0; a < n + sumCount; a++) {
    for (let at = room.termRowStart[a]; at < room.termRowStart[a + 1]; at++) {
      const b = room.termColumns[at];
      const weight = a == b ? room.termValues[at] : 2 * room.termValues[at];
      if (weight == 0) continue;
      if (rowStart[a + 1] - rowStart[a] < rowStart[b + 1] - rowStart[b]) addOverlap(room, a, b, weight, out);
      else addOverlap(room, b, a, weight, out);
    }
  }
}
