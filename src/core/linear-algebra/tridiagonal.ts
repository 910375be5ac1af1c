// The extreme eigenvalues of a symmetric tridiagonal matrix.

export interface Tridiagonal {
  diagonal: number[];
  /** Entry k couples rows k and k + 1. */
  beside: number[];
}

/** The pivots of sign (T - shift I), as far as they are positive. All are if and only if that matrix is definite. */
function positivePivots({ diagonal, beside }: Tridiagonal, sign: number, shift: number): number[] {
  const pivots: number[] = [];
  for (let k = 0; k < diagonal.length; k++) {
    const pivot =
      sign * (diagonal[k] - shift) - (k > 0 ? beside[k - 1] * (beside[k - 1] / pivots[k - 1]) : 0);
    if (!(pivot > 0)) break;
    pivots.push(pivot);
  }
  return pivots;
}

export function normOf({ diagonal, beside }: Tridiagonal): number {
  return diagonal.reduce(
    (largest, entry, k) => Math.max(largest, Math.abs(entry) + (beside[k - 1] ?? 0) + (beside[k] ?? 0)),
    0,
  );
}

/**
 * The smallest eigenvalue for sign 1 and the largest for -1, by bisection, with the size of the last entry of its
 * unit eigenvector, by inverse iteration.
 */
export function extremeEigenpair(matrix: Tridiagonal, sign: 1 | -1): { value: number; lastEntry: number } {
  const { length } = matrix.diagonal;
  const norm = normOf(matrix);
  if (length === 1) return { value: matrix.diagonal[0], lastEntry: 1 };
  let outside = -2 * sign * norm;
  let inside = 2 * sign * norm;
  for (let step = 0; step < 80; step++) {
    const middle = (outside + inside) / 2;
    if (positivePivots(matrix, sign, middle).length === length) outside = middle;
    else inside = middle;
  }

  const pivots = positivePivots(matrix, sign, outside - sign * Number.EPSILON * norm);
  let vector = pivots.map((_, k): number => (k === 0 ? 1 : 0));
  for (let pass = 0; pass < 2; pass++) {
    for (let k = 1; k < length; k++)
      vector[k] -= ((sign * matrix.beside[k - 1]) / pivots[k - 1]) * vector[k - 1];
    for (let k = length - 1; k >= 0; k--)
      vector[k] = (vector[k] - (k < length - 1 ? sign * matrix.beside[k] * vector[k + 1] : 0)) / pivots[k];
    const size = Math.sqrt(vector.reduce((sum, entry) => sum + entry * entry, 0));
    vector = vector.map((entry) => entry / size);
  }
  return { value: inside, lastEntry: Math.abs(vector[length - 1]) };
}
