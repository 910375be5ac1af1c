// Sparse matrices in CSR. A symmetric one is kept as its lower triangle.

/** Row i has the entries from rowStart[i] up to rowStart[i + 1]. */
export interface RowPattern {
  rowStart: Int32Array;
  columns: Int32Array;
}

/** Of a square matrix. */
export interface SparsePattern extends RowPattern {
  n: number;
}

export interface CsrMatrix extends SparsePattern {
  values: Float64Array;
}

export interface CooMatrix {
  n: number;
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

export function rowsOf({ n, rowStart }: { n: number; rowStart: ArrayLike<number> }): Int32Array {
  const rows = new Int32Array(rowStart[n]);
  // Most rows are too short for `fill` to pay.
  for (let row = 0, at = 0; row < n; row++)
    for (const end = rowStart[row + 1]; at < end; at++) rows[at] = row;
  return rows;
}

/** Turns counts, that of key i at i + 1, into the start of each key. */
function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

/** Both triangles, from the lower one. Columns stay sorted. */
export function mirrored(matrix: CsrMatrix): CsrMatrix;
export function mirrored(pattern: SparsePattern): SparsePattern;
export function mirrored({ n, rowStart, columns, values }: SparsePattern & Partial<CsrMatrix>): CsrMatrix {
  const starts = new Int32Array(n + 1);
  for (let row = 0; row < n; row++) {
    starts[row + 1] += rowStart[row + 1] - rowStart[row];
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
      if (columns[at] !== row) starts[columns[at] + 1]++;
  }
  accumulate(starts);
  const full = {
    n,
    rowStart: starts,
    columns: new Int32Array(starts[n]),
    values: new Float64Array(values ? starts[n] : 0),
  };
  const next = starts.slice(0, n);
  const place = (row: number, column: number, at: number): void => {
    if (values) full.values[next[row]] = values[at];
    full.columns[next[row]++] = column;
  };
  for (let row = 0; row < n; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      place(row, columns[at], at);
      if (columns[at] !== row) place(columns[at], row, at);
    }
  }
  return full;
}

/** A stable counting sort of `order` by keys in [0, n). */
function sortedBy(order: Int32Array, keys: Int32Array, n: number): Int32Array {
  const next = new Int32Array(n + 1);
  const sorted = new Int32Array(order.length);
  for (let k = 0; k < keys.length; k++) next[keys[k] + 1]++;
  accumulate(next);
  for (let k = 0; k < order.length; k++) sorted[next[keys[order[k]]]++] = order[k];
  return sorted;
}

/** The pattern of an m by n matrix whose entries are given in any order, and where in it each of them lies. Repeats stay. */
export function rowPattern(
  m: number,
  n: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
): RowPattern & { positions: Int32Array } {
  const rowOf = Int32Array.from(rows);
  const columnOf = Int32Array.from(columns);
  const positions = rowOf.map((_, k) => k);
  const order = sortedBy(sortedBy(positions, columnOf, n), rowOf, m);
  const rowStart = new Int32Array(m + 1);
  for (const row of rowOf) rowStart[row + 1]++;
  accumulate(rowStart);
  order.forEach((k, at) => (positions[k] = at));
  return { rowStart, columns: order.map((k) => columnOf[k]), positions };
}

/**
 * The lower-triangle pattern, diagonal included, that holds entries given in any order and in either triangle,
 * and where in it each of them lies. Linear in the entries.
 */
export function lowerPattern(
  n: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
): SparsePattern & { positions: Int32Array } {
  const count = rows.length;
  const high = new Int32Array(count);
  const low = new Int32Array(count);
  const given = new Int32Array(count);
  for (let k = 0; k < count; k++) {
    high[k] = Math.max(rows[k], columns[k]);
    low[k] = Math.min(rows[k], columns[k]);
    given[k] = k;
  }
  const order = sortedBy(sortedBy(given, low, n), high, n);
  const rowStart = new Int32Array(n + 1);
  const kept = new Int32Array(count + n);
  const positions = given;
  let end = 0;
  for (let row = 0, k = 0; row < n; row++) {
    let last = -1;
    for (; k < count && high[order[k]] === row; k++) {
      if (low[order[k]] !== last) kept[end++] = last = low[order[k]];
      positions[order[k]] = end - 1;
    }
    if (last !== row) kept[end++] = row;
    rowStart[row + 1] = end;
  }
  return { n, rowStart, columns: kept.slice(0, end), positions };
}
