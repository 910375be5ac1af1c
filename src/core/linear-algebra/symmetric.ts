import { lowerPattern, rowsOf, type CsrMatrix } from './sparse.js';

export interface Entries {
  n: number;
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
}

/**
 * Mirror images may differ by this share of the size of their rows, as those of a computed matrix do: an entry that
 * should be 0 carries the rounding of the large terms that cancelled in it. The lower one is kept.
 */
const ROUNDING = 1e-13;

export interface SymmetryRules {
  /** Whether the entries are those of the whole matrix even if they all lie in one triangle. */
  whole: boolean;
  /** The error for an entry that differs from its mirror image. */
  asymmetric(row: number, column: number, value: number, mirror: number): Error;
  /** The error for entry k repeating an earlier one. Without it, repeats add up. */
  repeated?(k: number): Error;
}

/** For each row of the whole matrix, the square root of its largest magnitude. */
function rowScales({ n, columns, values }: CsrMatrix, rows: Int32Array): Float64Array {
  const largest = new Float64Array(n);
  values.forEach((value, k) => {
    largest[rows[k]] = Math.max(largest[rows[k]], Math.abs(value));
    largest[columns[k]] = Math.max(largest[columns[k]], Math.abs(value));
  });
  return largest.map(Math.sqrt);
}

/** The lower triangle of a symmetric matrix, from one triangle or both. */
export function symmetricFrom(
  { n, rows, columns, values }: Entries,
  { whole, asymmetric, repeated }: SymmetryRules,
): CsrMatrix {
  const { positions, ...pattern } = lowerPattern(n, rows, columns);
  const below = new Float64Array(pattern.columns.length);
  const above = new Float64Array(pattern.columns.length);
  const seen = new Uint8Array(pattern.columns.length);
  let hasBelow = false;
  let hasAbove = false;
  for (let k = 0; k < positions.length; k++) {
    const side = rows[k] < columns[k] ? 2 : 1;
    if (repeated && seen[positions[k]] & side) throw repeated(k);
    seen[positions[k]] |= side;
    if (rows[k] >= columns[k]) below[positions[k]] += values[k];
    if (rows[k] <= columns[k]) above[positions[k]] += values[k];
    hasBelow ||= rows[k] > columns[k];
    hasAbove ||= rows[k] < columns[k];
  }
  if (!whole && !(hasBelow && hasAbove)) return { ...pattern, values: hasAbove ? above : below };

  const lower = { ...pattern, values: below };
  const lowerRows = rowsOf(pattern);
  // Not the norm of the matrix, since one large row would then hide a real difference between small ones.
  const scales = rowScales(lower, lowerRows);
  const at = below.findIndex(
    (value, k) => Math.abs(value - above[k]) > ROUNDING * scales[lowerRows[k]] * scales[lower.columns[k]],
  );
  if (at >= 0) throw asymmetric(lowerRows[at], lower.columns[at], below[at], above[at]);
  return lower;
}
