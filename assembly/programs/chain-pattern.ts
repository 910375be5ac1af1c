// The patterns for chain-rule.ts: that of the Jacobian J, and that of J' W J.
import { sortIndices } from "../hessian/entries";
import { Triangle } from "../hessian/triangle";
import { Indices } from "../simd/arrays";
import { Room } from "./records";

/** Appends the columns up to `last` of a row of J that are not yet marked with `mark`, and returns the new end. */
@inline function addColumns(room: Room, row: i32, last: i32, mark: i32, columns: Indices, end: i32): i32 {
  for (let at = room.jacobianRowStart[row]; at < room.jacobianRowStart[row + 1]; at++) {
    const column = room.jacobianColumns[at];
    if (column > last) break;
    if (room.marks[column] != mark) columns[end++] = column;
    room.marks[column] = mark;
  }
  return end;
}

export function planJacobian(room: Room, n: i32, sumCount: i32): void {
  const rowStart = room.jacobianRowStart;
  const columns = room.jacobianColumns;
  for (let i = 0; i < n; i++) {
    columns[i] = i;
    rowStart[i + 1] = i + 1;
  }
  room.marks.clear(0, n);
  for (let row = n; row < n + sumCount; row++) {
    const slopes = row + sumCount;
    let end = rowStart[row];
    // Each row of the term matrix closes with its diagonal entry, which means nothing here.
    for (let at = room.termRowStart[slopes]; at < room.termRowStart[slopes + 1] - 1; at++) {
      end = addColumns(room, room.termColumns[at], n, row, columns, end);
    }
    sortIndices(columns, rowStart[row], end);
    rowStart[row + 1] = end;
  }
}

/** Lists the rows in each column. No column number reaches `rowCount`. */
function transpose(rowCount: i32, rowStart: Indices, columns: Indices, columnStart: Indices, rows: Indices): void {
  for (let at = 0; at < rowStart[rowCount]; at++) columnStart[columns[at] + 2] = columnStart[columns[at] + 2] + 1;
  for (let column = 0; column < rowCount; column++) {
    columnStart[column + 2] = columnStart[column + 2] + columnStart[column + 1];
  }
  for (let row = 0; row < rowCount; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      const next = columnStart.from(columns[at] + 1);
      rows[next[0]] = row;
      next[0] = next[0] + 1;
    }
  }
}

/** Appends what row `a` of W brings to row i of the Hessian. */
function addNeighbours(room: Room, a: i32, i: i32, columns: Indices, end: i32): i32 {
  for (let at = room.termRowStart[a]; at < room.termRowStart[a + 1] - 1; at++) {
    end = addColumns(room, room.termColumns[at], i - 1, i, columns, end);
  }
  for (let at = room.termColumnStart[a]; at < room.termColumnStart[a + 1]; at++) {
    const b = room.termRows[at];
    if (b != a || room.curved[a]) end = addColumns(room, b, i - 1, i, columns, end);
  }
  return end;
}

export function planHessian(room: Room, sumCount: i32, hessian: Triangle): void {
  const n = hessian.n;
  transpose(n + sumCount, room.termRowStart, room.termColumns, room.termColumnStart, room.termRows);
  transpose(n + sumCount, room.jacobianRowStart, room.jacobianColumns, room.jacobianColumnStart, room.jacobianRows);
  room.marks.clear(0, n);
  for (let i = 0; i < n; i++) {
    const start = hessian.rowStart[i];
    let end = start;
    for (let at = room.jacobianColumnStart[i]; at < room.jacobianColumnStart[i + 1] && end - start < i; at++) {
      end = addNeighbours(room, room.jacobianRows[at], i, hessian.columns, end);
    }
    sortIndices(hessian.columns, start, end);
    hessian.columns[end] = i;
    hessian.rowStart[i + 1] = end + 1;
  }
}
