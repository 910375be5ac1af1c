import type { PatternInput } from '../spec/types.js';
import { fieldError, type ErrorCode } from '../support/errors.js';
import { rowsOf } from '../linear-algebra/sparse.js';
import { isObject } from '../support/validate.js';
import { show } from '../support/wording.js';

const isList = (value: unknown): value is ArrayLike<number> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

/** The row and column of each entry that a user gave, checked to lie in an m by n matrix. */
export function entriesGiven(
  pattern: PatternInput,
  n: number,
  field: string,
  code: ErrorCode,
  m: number = n,
): { rows: ArrayLike<number>; columns: ArrayLike<number> } {
  const { rows: givenRows, rowStart, columns }: Record<string, unknown> = isObject(pattern) ? pattern : {};
  if (!isList(columns) || !(isList(rowStart) || isList(givenRows))) {
    throw fieldError(
      field,
      `must be { rowStart, columns } or { rows, columns }, but is ${show(pattern)}.`,
      code,
    );
  }
  if (isList(rowStart)) {
    let valid = rowStart.length === m + 1 && rowStart[0] === 0 && rowStart[m] === columns.length;
    for (let i = 0; valid && i < m; i++)
      valid = Number.isInteger(rowStart[i]) && rowStart[i] <= rowStart[i + 1];
    if (!valid)
      throw fieldError(
        `${field}.rowStart`,
        `must have ${m === n ? 'n' : 'm'} + 1 = ${m + 1} entries that rise from 0 to ${columns.length}, the length of columns.`,
        code,
      );
  }
  const rows = isList(rowStart) ? rowsOf({ n: m, rowStart }) : (givenRows as ArrayLike<number>);
  if (rows.length !== columns.length)
    throw fieldError(
      field,
      `has ${rows.length} rows but ${columns.length} columns: each entry needs one of each.`,
      code,
    );

  const inRange = (i: number, count: number): boolean => Number.isInteger(i) && i >= 0 && i < count;
  const ranges =
    m === n ? `indices run from 0 to ${n - 1}` : `rows run from 0 to ${m - 1}, and columns to ${n - 1}`;
  for (let k = 0; k < rows.length; k++) {
    if (!inRange(rows[k], m) || !inRange(columns[k], n)) {
      throw fieldError(
        field,
        `has the entry (${show(rows[k])}, ${show(columns[k])}), which is out of range: ${ranges}.`,
        code,
      );
    }
  }
  return { rows, columns };
}
