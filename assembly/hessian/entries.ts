// The lower triangle in CSR, built from entries in any order: note each once to count, and once more to place it.
import { Indices, Vector } from "../simd/arrays";
import { Triangle } from "./triangle";

let counting = false;

/** The diagonal is always present, and need not be noted. */
@inline export function noteEntry(matrix: Triangle, row: i32, column: i32): void {
  if (row == column) return;
  const next = matrix.rowStart.from(row + 1);
  const at = next[0];
  if (!counting) matrix.columns[at] = column;
  next[0] = at + 1;
}

export function startCounting(matrix: Triangle): void {
  counting = true;
  matrix.rowStart.clear(0, matrix.n + 1);
}

/** Leaves rowStart[row + 1] at the place for the row's first entry, with one place after each row for its diagonal. */
export function startPlacing(matrix: Triangle): void {
  counting = false;
  const rowStart = matrix.rowStart;
  for (let row = 0, at = 0; row < matrix.n; row++) {
    const count = rowStart[row + 1];
    rowStart[row + 1] = at;
    at += count + 1;
  }
}

/** Shell's sort. Most rows are short or nearly sorted, but the hub of a graph has a long one in any order. */
export function sortIndices(indices: Indices, start: i32, end: i32): void {
  let stride = 1;
  while (stride < (end - start) / 9) stride = 3 * stride + 1;
  for (; stride > 0; stride /= 3) {
    for (let next = start + stride; next < end; next++) {
      const index = indices[next];
      let at = next;
      for (; at - stride >= start && indices[at - stride] > index; at -= stride) indices[at] = indices[at - stride];
      indices[at] = index;
    }
  }
}

/** Drops repeats, sorts each row and closes it with its diagonal. */
export function finishPlacing(matrix: Triangle): void {
  const rowStart = matrix.rowStart;
  const columns = matrix.columns;
  const lastSeenIn = changetype<Indices>(matrix.spare);
  lastSeenIn.clear(0, matrix.n);
  for (let row = 0, read = 0, end = 0; row < matrix.n; row++, read++) {
    const start = end;
    for (; read < rowStart[row + 1]; read++) {
      const column = columns[read];
      if (lastSeenIn[column] == row) continue;
      lastSeenIn[column] = row;
      columns[end++] = column;
    }
    sortIndices(columns, start, end);
    columns[end++] = row;
    rowStart[row + 1] = end;
  }
}

/** The first place from `low` to `high` whose index is not below `wanted`, or else `high`. */
export function search(indices: Indices, low: i32, high: i32, wanted: i32): i32 {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (indices[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where an entry of the pattern is stored. */
export function positionOf(matrix: Triangle, row: i32, column: i32): i32 {
  const first = matrix.rowStart[row];
  const last = matrix.rowStart[row + 1] - 1;
  return last - first == row ? first + column : search(matrix.columns, first, last, column);
}

export function addEntry(matrix: Triangle, values: Vector, row: i32, column: i32, value: f64): void {
  values.add(positionOf(matrix, row, column), value);
}

export function setIfPresent(matrix: Triangle, values: Vector, row: i32, column: i32, value: f64): void {
  const at = positionOf(matrix, row, column);
  if (matrix.columns[at] == column) values[at] = value;
}

/** The pattern of a full band with `width` diagonals below the main one. */
export function bandPattern(matrix: Triangle, width: i32): void {
  const columns = matrix.columns;
  let at = 0;
  for (let row = 0; row < matrix.n; row++) {
    matrix.rowStart[row] = at;
    for (let column = max(row - width, 0); column <= row; column++) columns[at++] = column;
  }
  matrix.rowStart[matrix.n] = at;
}
