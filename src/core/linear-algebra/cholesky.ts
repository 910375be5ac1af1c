// Cholesky factors within the envelope: each row is stored from its first entry on, which is all that can fill in.
// That is O(n) for a band, even with a full last row.
import type { CsrMatrix, SparsePattern } from './sparse.js';

export interface Cholesky {
  /** Overwrites b with the solution of A x = b. */
  solve(b: Float64Array): void;
}

/** Bounds on the doubles stored and the multiplications done by `cholesky`. */
export function choleskyCost({ n, rowStart, columns }: SparsePattern): { storage: number; work: number } {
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

/** Of two stretches of one array. Four sums, so that no addition waits for the one before. */
function dotWithin(array: Float64Array, a: number, b: number, length: number): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let k = 0;
  for (; k + 4 <= length; k += 4) {
    first += array[a + k] * array[b + k];
    second += array[a + k + 1] * array[b + k + 1];
    third += array[a + k + 2] * array[b + k + 2];
    fourth += array[a + k + 3] * array[b + k + 3];
  }
  for (; k < length; k++) first += array[a + k] * array[b + k];
  return first + second + (third + fourth);
}

/** Entry (i, j) is at origin[i] + j, for j from first[i] to i. */
interface Factor {
  first: Int32Array;
  origin: Int32Array;
  entries: Float64Array;
}

/** Overwrites the first `rows` entries of b with the solution for the factor's transpose. */
function substituteBack({ first, origin, entries }: Factor, rows: number, b: Float64Array): void {
  for (let i = rows - 1; i >= 0; i--) {
    b[i] /= entries[origin[i] + i];
    for (let j = first[i]; j < i; j++) b[j] -= entries[origin[i] + j] * b[i];
  }
}

/** The direction whose curvature is the pivot of a row, once the rows before it are factored. */
function directionOfPivot(factor: Factor, row: number): Float64Array {
  const { first, origin, entries } = factor;
  const direction = new Float64Array(first.length);
  for (let j = first[row]; j < row; j++) direction[j] = -entries[origin[row] + j];
  substituteBack(factor, row, direction);
  direction[row] = 1;
  return direction;
}

/**
 * Factors A + diag(shift), given A's lower triangle with its diagonal. If that is not positive definite, the result
 * is a direction in which it does not curve upwards.
 */
export function choleskyOrBending(
  { n, rowStart, columns, values }: CsrMatrix,
  shift: (row: number) => number,
): Cholesky | Float64Array {
  const first = new Int32Array(n);
  const origin = new Int32Array(n);
  let size = 0;
  for (let i = 0; i < n; i++) {
    first[i] = columns[rowStart[i]];
    origin[i] = size - first[i];
    size += i - first[i] + 1;
  }
  const entries = new Float64Array(size);
  const factor = { first, origin, entries };
  for (let i = 0; i < n; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) entries[origin[i] + columns[at]] = values[at];
    entries[origin[i] + i] += shift(i);
    for (let j = first[i]; j <= i; j++) {
      const k = Math.max(first[i], first[j]);
      const rest = entries[origin[i] + j] - dotWithin(entries, origin[i] + k, origin[j] + k, j - k);
      if (j === i && !(rest > 0)) return directionOfPivot(factor, i);
      entries[origin[i] + j] = j === i ? Math.sqrt(rest) : rest / entries[origin[j] + j];
    }
  }
  return {
    solve(b: Float64Array): void {
      for (let i = 0; i < n; i++) {
        for (let j = first[i]; j < i; j++) b[i] -= entries[origin[i] + j] * b[j];
        b[i] /= entries[origin[i] + i];
      }
      substituteBack(factor, n, b);
    },
  };
}

/** Undefined unless the matrix is positive definite. */
export function cholesky(matrix: CsrMatrix, shift: (row: number) => number): Cholesky | undefined {
  const result = choleskyOrBending(matrix, shift);
  return 'solve' in result ? result : undefined;
}
