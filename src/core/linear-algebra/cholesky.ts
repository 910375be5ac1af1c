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

/** Factors A + diag(shift), given A's lower triangle with its diagonal. Undefined unless that is positive definite. */
export function cholesky(
  { n, rowStart, columns, values }: CsrMatrix,
  shift: (row: number) => number,
): Cholesky | undefined {
  // Entry (i, j) of the factor is at origin[i] + j.
  const first = new Int32Array(n);
  const origin = new Int32Array(n);
  let size = 0;
  for (let i = 0; i < n; i++) {
    first[i] = columns[rowStart[i]];
    origin[i] = size - first[i];
    size += i - first[i] + 1;
  }
  const factor = new Float64Array(size);
  for (let i = 0; i < n; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) factor[origin[i] + columns[at]] = values[at];
    factor[origin[i] + i] += shift(i);
    for (let j = first[i]; j <= i; j++) {
      const k = Math.max(first[i], first[j]);
      const rest = factor[origin[i] + j] - dotWithin(factor, origin[i] + k, origin[j] + k, j - k);
      if (j === i && !(rest > 0)) return undefined;
      factor[origin[i] + j] = j === i ? Math.sqrt(rest) : rest / factor[origin[j] + j];
    }
  }
  return {
    solve(b: Float64Array): void {
      for (let i = 0; i < n; i++) {
        for (let j = first[i]; j < i; j++) b[i] -= factor[origin[i] + j] * b[j];
        b[i] /= factor[origin[i] + i];
      }
      for (let i = n - 1; i >= 0; i--) {
        b[i] /= factor[origin[i] + i];
        for (let j = first[i]; j < i; j++) b[j] -= factor[origin[i] + j] * b[i];
      }
    },
  };
}
