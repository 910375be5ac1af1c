import type { CsrMatrix } from '../linear-algebra/sparse.js';
import { tabulate } from '../support/vectors.js';
import { Cholesky, choleskyCost } from '../wasm/cholesky.js';

export type Definiteness = 'definite' | 'semidefinite' | 'not-definite' | 'unknown';

// A Cholesky factor is tried if it takes no more than about a second.
const MOST_WORK = 1e9;
const MOST_STORAGE = 5e7;
/** The share of the diagonal by which a matrix must be definite, so that rounding cannot have made it look so. */
const MARGIN = 1e-10;

/**
 * A diagonally dominant matrix is semidefinite, and definite if every row is linked to a strictly dominant one
 * (Taussky's theorem). Sums are exact to rounding of the rounding, since equality is the usual case.
 */
function byDominance({ n, rowStart, columns, values }: CsrMatrix): Definiteness {
  const reached = new Uint8Array(n);
  const queue = new Int32Array(n);
  let count = 0;
  for (let row = 0; row < n; row++) {
    let surplus = 0;
    let error = 0;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      const term = columns[at] === row ? values[at] : -Math.abs(values[at]);
      const sum = surplus + term;
      const fromTerm = sum - surplus;
      error += surplus - (sum - fromTerm) + (term - fromTerm);
      surplus = sum;
    }
    if (!(surplus + error >= 0)) return 'unknown';
    if (surplus + error > 0) reached[(queue[count++] = row)] = 1;
  }
  for (let next = 0; next < count; next++) {
    for (let at = rowStart[queue[next]]; at < rowStart[queue[next] + 1]; at++) {
      if (values[at] !== 0 && !reached[columns[at]]) reached[(queue[count++] = columns[at])] = 1;
    }
  }
  return count === n ? 'definite' : 'semidefinite';
}

/** What can be established cheaply about a symmetric matrix, given as its lower triangle and as both. */
export function definitenessOf(lower: CsrMatrix, full: CsrMatrix): Definiteness {
  const diagonal = (row: number): number => lower.values[lower.rowStart[row + 1] - 1];
  const dominance = byDominance(full);
  if (dominance === 'definite') return dominance;
  for (let row = 0; row < lower.n; row++)
    if (diagonal(row) <= 0) return dominance === 'semidefinite' ? dominance : 'not-definite';

  const { work, storage } = choleskyCost(lower);
  if (work > MOST_WORK || storage > MOST_STORAGE) return dominance;
  const cholesky = new Cholesky(lower);
  const isDefiniteWith = (share: number): boolean =>
    cholesky.factor(
      lower,
      tabulate(lower.n, (row) => share * diagonal(row)),
    );
  if (isDefiniteWith(-MARGIN)) return 'definite';
  return dominance === 'semidefinite' || isDefiniteWith(MARGIN) ? dominance : 'not-definite';
}
