import type { PatternInput } from '../spec/types.js';
import { fieldError, type ErrorCode } from '../support/errors.js';
import { rowsOf } from '../linear-algebra/sparse.js';
import { isObject } from '../support/validate.js';
import { show } from '../support/wording.js';

const isList = (value: unknown): value is ArrayLike<number> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

/** The row and column of each entry that a user gave, checked to lie in an n by n matrix. */
export function entriesGiven(
  pattern: PatternInput,
  n: number,
  field: string,
  code: ErrorCode,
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
    let valid = rowStart.length === n + 1 && rowStart[0] === 0 && rowStart[n] === columns.length;
    for (let i = 0; valid && i < n; i++)
      valid = Number.isInteger(rowStart[i]) && rowStart[i] <= rowStart[i + 1];
    if (!valid)
      throw fieldError(
        `${field}.rowStart`,
        `must have n + 1 = ${n + 1} entries that rise from 0 to ${columns.length}, the length of columns.`,
        code,
      );
  }
  const rows = isList(rowStart) ? rowsOf({ n, rowStart }) : (givenRows as ArrayLike<number>);
  if (rows.length !== columns.length)
    throw fieldError(
      field,
      `has ${rows.length} rows but ${columns.length} columns: each entry needs one of each.`,
      code,
    );

  const inRange = (i: number): boolean => Number.isInteger(i) && i >= 0 && i < n;
  for (let k = 0; k < rows.length; k++) {
    if (!inRange(rows[k]) || !inRange(columns[k])) {
      throw fieldError(
        field,
        `has the entry (${show(rows[k])}, ${show(columns[k])}), which is out of range: indices run from 0 to ${n - 1}.`,
        code,
      );
    }
  }
  return { rows, columns };
}
