import { lowerPattern, rowsOf, type CsrMatrix } from './sparse.js';

export interface Entries {
  n: number;
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
}

/** Mirror images may differ by this share of their size, as those of a computed matrix do. The lower one is kept. */
const ROUNDING = 1e-14;

export interface SymmetryRules {
  /** Whether the entries are those of the whole matrix even if they all lie in one triangle. */
  whole: boolean;
  /** The error for an entry that differs from its mirror image. */
  asymmetric(row: number, column: number, value: number, mirror: number): Error;
  /** The error for entry k repeating an earlier one. Without it, repeats add up. */
  repeated?(k: number): Error;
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

  const at = below.findIndex((value, k) => Math.abs(value - above[k]) > ROUNDING * Math.abs(value));
  if (at >= 0) throw asymmetric(rowsOf(pattern)[at], pattern.columns[at], below[at], above[at]);
  return { ...pattern, values: below };
}
