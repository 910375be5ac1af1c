// Cholesky factors within the envelope, for src/core/wasm/cholesky.ts. Entry (i, j) is at origin[i] + j, for j from
// first[i] to i. The catalogue's minimisers depend on the order of these sums.
import { Indices, Vector } from "../simd/arrays";
import { firstLane, k, secondLane, sumLanes } from "../simd/lanes";

/** Four sums, so that no addition waits for the one before. */
@inline function dotOf(a: Vector, b: Vector, length: i32): f64 {
  let early = k(0);
  let late = k(0);
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    early = early + a.pair(at) * b.pair(at);
    late = late + a.pair(at + 2) * b.pair(at + 2);
  }
  let first = firstLane(early);
  for (; at < length; at++) first += a[at] * b[at];
  return first + secondLane(early) + sumLanes(late);
}

/** Overwrites rows of A + diag(shift) with its factor's. Returns the first whose pivot is not positive, or `to`. */
export function factorRows(first: Indices, origin: Indices, entries: Vector, shift: Vector, from: i32, to: i32): i32 {
  for (let i = from; i < to; i++) {
    const row = entries.from(origin[i]);
    const start = first[i];
    for (let j = start; j < i; j++) {
      const earlier = entries.from(origin[j]);
      const shared = max(start, first[j]);
      row[j] = (row[j] - dotOf(row.from(shared), earlier.from(shared), j - shared)) / earlier[j];
    }
    const pivot = row[i] + shift[i] - dotOf(row.from(start), row.from(start), i - start);
    if (!(pivot > 0)) return i;
    row[i] = Math.sqrt(pivot);
  }
  return to;
}

/** Overwrites b with the solution for the factor. */
export function substituteForward(
  first: Indices, origin: Indices, entries: Vector, b: Vector, from: i32, to: i32,
): void {
  for (let i = from; i < to; i++) {
    const row = entries.from(origin[i]);
    let rest = b[i];
    for (let j = first[i]; j < i; j++) rest -= row[j] * b[j];
    b[i] = rest / row[i];
  }
}

/** The same for the factor's transpose. */
export function substituteBack(first: Indices, origin: Indices, entries: Vector, b: Vector, from: i32, to: i32): void {
  for (let i = to - 1; i >= from; i--) {
    const row = entries.from(origin[i]);
    const solved = b[i] / row[i];
    b[i] = solved;
    let j = first[i];
    for (; j + 2 <= i; j += 2) b.setPair(j, b.pair(j) - row.pair(j) * k(solved));
    if (j < i) b[j] = b[j] - row[j] * solved;
  }
}
