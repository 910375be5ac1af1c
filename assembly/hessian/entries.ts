// The lower triangle in CSR, built from entries in any order: note each once to count, and once more to place it.
import { Job } from "../core/job";
import { Indices, Vector } from "../simd/arrays";

let counting = false;

/** The diagonal is always present, and need not be noted. */
@inline export function noteEntry(job: Job, row: i32, column: i32): void {
  if (row == column) return;
  const next = job.rowStart.from(row + 1);
  const at = next[0];
  if (!counting) job.columns[at] = column;
  next[0] = at + 1;
}

export function startCounting(job: Job): void {
  counting = true;
  job.rowStart.clear(0, job.n + 1);
}

/** Leaves rowStart[row + 1] at the place for the row's first entry, with one place after each row for its diagonal. */
export function startPlacing(job: Job): void {
  counting = false;
  const rowStart = job.rowStart;
  for (let row = 0, at = 0; row < job.n; row++) {
    const count = rowStart[row + 1];
    rowStart[row + 1] = at;
    at += count + 1;
  }
}

/** Drops repeats, sorts each row and closes it with its diagonal. Rows are short or nearly sorted already. */
export function finishPlacing(job: Job): void {
  const rowStart = job.rowStart;
  const columns = job.columns;
  const lastSeenIn = changetype<Indices>(job.spare);
  lastSeenIn.clear(0, job.n);
  for (let row = 0, read = 0, end = 0; row < job.n; row++, read++) {
    const start = end;
    for (; read < rowStart[row + 1]; read++) {
      const column = columns[read];
      if (lastSeenIn[column] == row) continue;
      lastSeenIn[column] = row;
      let at = end++;
      for (; at > start && columns[at - 1] > column; at--) columns[at] = columns[at - 1];
      columns[at] = column;
    }
    columns[end++] = row;
    rowStart[row + 1] = end;
  }
}

/** Where an entry of the pattern is stored. */
export function positionOf(job: Job, row: i32, column: i32): i32 {
  let low = job.rowStart[row];
  let high = job.rowStart[row + 1] - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (job.columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function addEntry(job: Job, values: Vector, row: i32, column: i32, value: f64): void {
  values.add(positionOf(job, row, column), value);
}

export function setIfPresent(job: Job, values: Vector, row: i32, column: i32, value: f64): void {
  const at = positionOf(job, row, column);
  if (job.columns[at] == column) values[at] = value;
}

/** The pattern of a full band with `width` diagonals below the main one. */
export function bandPattern(job: Job, width: i32): void {
  const columns = job.columns;
  let at = 0;
  for (let row = 0; row < job.n; row++) {
    job.rowStart[row] = at;
    for (let column = max(row - width, 0); column <= row; column++) columns[at++] = column;
  }
  job.rowStart[job.n] = at;
}
