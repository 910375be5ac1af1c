// The Matrix Market exchange format of NIST: as a sparse symmetric matrix, as a dense array, and written.
import type { CsrMatrix } from '../../core/linear-algebra/sparse.js';
import { symmetricFrom } from '../../core/linear-algebra/symmetric.js';
import { MAX_MATRIX_ENTRIES, MAX_N } from '../../core/support/limits.js';
import { grouped } from '../../core/support/wording.js';
import { fileError, readBytes, type Complain, type Write } from '../files/access.js';
import { formatNumber } from '../text/format-number.js';
import { parseEntries, repeatError, type MatrixHeader } from './matrix-market-entries.js';
import type { ShapeCheck, StoredArray } from './stored-array.js';

function checkSymmetric({ height, width, symmetry, expected }: MatrixHeader, complain: Complain): void {
  if (symmetry === 'skew-symmetric') throw complain('The matrix must be symmetric, but is skew-symmetric.');
  if (height !== width || height === 0)
    throw complain(`The matrix must be square and not empty, but is ${height} by ${width}.`);
  if (height > MAX_N)
    throw complain(`The matrix has ${height} rows; the limit is ${grouped(MAX_N)}.`, 'too-large');
  const limit = (symmetry === 'symmetric' ? 1 : 2) * MAX_MATRIX_ENTRIES;
  if (expected > limit)
    throw complain(`The header announces ${expected} entries; the limit is ${grouped(limit)}.`, 'too-large');
}

/** Reads a symmetric matrix, and returns its lower triangle, ready for the base `{ name: 'matrix', matrix }`. */
export function readMatrixMarket(path: string): CsrMatrix {
  const entries = parseEntries(path, readBytes(path), checkSymmetric);
  const { height, rows, columns, values, lines, symmetry } = entries;
  const lineOf = (i: number, j: number): number =>
    lines[rows.findLastIndex((row, k) => Math.max(row, columns[k]) === i && Math.min(row, columns[k]) === j)];
  return symmetricFrom(
    { n: height, rows, columns, values },
    {
      whole: symmetry === 'general',
      asymmetric: (i, j, value, mirror) =>
        fileError(
          path,
          lineOf(i, j),
          `The matrix must be symmetric, but entry (${i + 1}, ${j + 1}) is ${value} and entry (${j + 1}, ${i + 1}) is ${mirror}.`,
        ),
      repeated: (k) => repeatError(path, entries, k),
    },
  );
}

/** A matrix of any shape, with its zeros and both of its triangles. */
export function parseDenseMatrixMarket(path: string, bytes: Uint8Array, check: ShapeCheck): StoredArray {
  const entries = parseEntries(path, bytes, ({ height, width, expected }, complain) => {
    const refusal = check([height, width]);
    if (refusal) throw complain(refusal.cause, refusal.code);
    if (expected > height * width)
      throw complain(
        `The header announces ${expected} entries, but the matrix is only ${height} by ${width}.`,
      );
  });

  const { height, width, rows, columns, symmetry } = entries;
  const values = new Float64Array(height * width);
  const seen = new Uint8Array(height * width);
  entries.values.forEach((value, k) => {
    const at = rows[k] * width + columns[k];
    if (seen[at]) throw repeatError(path, entries, k);
    seen[at] = 1;
    if (symmetry !== 'general')
      values[columns[k] * width + rows[k]] = symmetry === 'symmetric' ? value : 0 - value;
    values[at] = value;
  });
  return { shape: [height, width], values };
}

export function writeMatrixMarket(
  { n, rowStart, columns, values }: CsrMatrix,
  comment: string,
  write: Write,
): void {
  write(`%%MatrixMarket matrix coordinate real symmetric\n% ${comment}\n${n} ${n} ${values.length}\n`);
  for (let row = 0; row < n; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
      write(`${row + 1} ${columns[at] + 1} ${formatNumber(values[at])}\n`);
  }
}
