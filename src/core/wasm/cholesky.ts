// Cholesky factors within the envelope: each row is stored from its first entry on, which is all that can fill in.
// That is O(n) for a band, even with a full last row.
import type { CsrMatrix, SparsePattern } from '../linear-algebra/sparse.js';
import { arenaForWork } from './arena.js';
import type { CoreExports } from './exports.js';

export interface CholeskyCost {
  /** The doubles that are stored. */
  storage: number;
  /** A bound on the multiplications. */
  work: number;
}

export function choleskyCost({ n, rowStart, columns }: SparsePattern): CholeskyCost {
  const widthsBefore = new Float64Array(n + 1);
  let work = 0;
  for (let row = 0; row < n; row++) {
    const first = columns[rowStart[row]];
    const width = row - first + 1;
    widthsBefore[row + 1] = widthsBefore[row] + width;
    work += Math.min((width * width) / 2, widthsBefore[row + 1] - widthsBefore[first]);
  }
  return { storage: widthsBefore[n], work };
}

/** For each call. An engine switches to optimised code only between calls. */
const ROWS = 256;

/** Room for one factor at a time, of matrices that share a pattern. */
export class Cholesky {
  private readonly n: number;
  private readonly exports: CoreExports;
  /** Entry (i, j) is at origin[i] + j, for j from first[i] to i. */
  private readonly first: Int32Array;
  private readonly origin: Int32Array;
  private readonly entries: Float64Array;
  /** The shift while it factors, and the right side while it solves. */
  private readonly vector: Float64Array;
  private factoredRows = 0;

  constructor({ n, rowStart, columns }: SparsePattern) {
    let storage = 0;
    for (let row = 0; row < n; row++) storage += row - columns[rowStart[row]] + 1;
    const { arena, address } = arenaForWork(8 * (storage + 2 * n));
    this.n = n;
    this.exports = arena.exports;
    this.entries = new Float64Array(arena.buffer, address, storage);
    this.vector = new Float64Array(arena.buffer, address + 8 * storage, n);
    this.first = new Int32Array(arena.buffer, address + 8 * (storage + n), n);
    this.origin = new Int32Array(arena.buffer, address + 8 * (storage + n) + 4 * n, n);
    for (let row = 0, start = 0; row < n; row++) {
      this.first[row] = columns[rowStart[row]];
      this.origin[row] = start - this.first[row];
      start += row - this.first[row] + 1;
    }
  }

  /** Factors A + diag(shift), given A's lower triangle with its diagonal. False unless that is positive definite. */
  factor({ rowStart, columns, values }: CsrMatrix, shift: Float64Array | number): boolean {
    const { n, origin, entries, vector } = this;
    if (entries.length === rowStart[n]) {
      entries.set(values);
    } else {
      entries.fill(0);
      for (let row = 0; row < n; row++)
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
          entries[origin[row] + columns[at]] = values[at];
    }
    if (typeof shift === 'number') vector.fill(shift);
    else vector.set(shift);
    const addresses = this.addresses();
    for (let from = 0; from < n; from += ROWS) {
      const to = Math.min(from + ROWS, n);
      this.factoredRows = this.exports.factorRows(...addresses, from, to);
      if (this.factoredRows < to) return false;
    }
    return true;
  }

  /** Sets `out` to the solution for the latest factor. */
  solve(rightSide: Float64Array, out: Float64Array): Float64Array {
    this.vector.set(rightSide);
    const addresses = this.addresses();
    for (let from = 0; from < this.n; from += ROWS)
      this.exports.substituteForward(...addresses, from, Math.min(from + ROWS, this.n));
    this.substituteBack(this.n);
    out.set(this.vector);
    return out;
  }

  /** After a factor has failed, sets `out` to the direction whose curvature is the pivot that was not positive. */
  bending(out: Float64Array): Float64Array {
    const { first, origin, entries, vector, factoredRows: row } = this;
    vector.fill(0);
    for (let j = first[row]; j < row; j++) vector[j] = -entries[origin[row] + j];
    this.substituteBack(row);
    vector[row] = 1;
    out.set(vector);
    return out;
  }

  private substituteBack(rows: number): void {
    const addresses = this.addresses();
    for (let to = rows; to > 0; to -= ROWS)
      this.exports.substituteBack(...addresses, Math.max(to - ROWS, 0), to);
  }

  private addresses(): [number, number, number, number] {
    return [this.first.byteOffset, this.origin.byteOffset, this.entries.byteOffset, this.vector.byteOffset];
  }
}
