// The vector or the matrix in a table. With no size to check against, a row or a column that is dropped or kept by
// mistake would go unnoticed.
import { show } from '../../core/support/wording.js';
import { fileError, type Complain } from '../files/access.js';
import type { StoredArray } from '../formats/stored-array.js';
import { isValue } from '../text/numbers.js';
import {
  checkAllNumbers,
  checkCommas,
  columnOf,
  isIndex,
  notANumber,
  raggedError,
  type Grid,
} from './grid.js';
import { isTitle } from './header.js';

const UNNAMED =
  'The first column has no name, so it could be an index or data. Remove it, or name every column.';

function checkHeader(path: string, grid: Grid): void {
  const { header, cells, width, delimiter, firstCell, firstLine, rows } = grid;
  if (!header || header.isComment) {
    const countsColumns = firstCell === '0' && cells.subarray(0, width).every((cell, k) => cell === k);
    if (!countsColumns || delimiter === undefined || width === 1 || rows === 1) return;
    const cause =
      'This row could be data, or the column numbers that pandas writes as a header. Put a header of names above the data.';
    throw fileError(path, firstLine, cause);
  }

  const { names, line } = header;
  const complain: Complain = (cause) => fileError(path, line, cause);
  if (names[0] !== '' && names.every(isValue))
    throw complain(`${show(names[0])} is neither a finite number nor the name of a column.`);
  if (isTitle(header) || names.length === width) return;
  if (names.length === width - 1 && !grid.hadPositions) throw complain(UNNAMED);
  if (delimiter !== undefined && names.length > 1)
    throw complain(`The header has ${names.length} names, but the rows have ${width} cells.`);
}

/** R and pandas write the names of the rows in a first column that has no name itself. */
function hasRowNames(path: string, grid: Grid): boolean {
  const { header, width, firstText } = grid;
  if (!header || header.isComment || isTitle(header) || header.names.length !== width || width === 1)
    return false;
  if (!['', 'Unnamed: 0'].includes(header.names[0])) return false;
  // Other numbers may be data under an empty corner cell, unless R's quotation marks are there.
  if (header.text.startsWith('"') || isIndex(grid, 0) || (firstText[0] && !isValue(firstText[0].text)))
    return true;
  throw fileError(path, header.line, UNNAMED);
}

export function arrayIn(path: string, grid: Grid): StoredArray {
  const { cells, rows, width, raggedAt, missingAt, isList, header, firstLine } = grid;
  if (rows === 0) throw fileError(path, header?.line ?? 1, 'The file holds no numbers.');
  if (missingAt !== undefined) throw notANumber(path, { line: missingAt, text: '' });
  if (isList) {
    checkAllNumbers(path, grid, 0);
    const isBlock = rows > 1 && width > 1 && raggedAt === undefined;
    if (isBlock && grid.delimiter === undefined && !grid.hadPositions)
      throw fileError(
        path,
        firstLine,
        'This could be a matrix, or a vector that runs on over lines. Save it as CSV.',
      );
    return { shape: [cells.length], values: cells };
  }

  if (width === 2) checkCommas(path, grid);
  checkHeader(path, grid);
  const skipped = raggedAt === undefined && hasRowNames(path, grid) ? 1 : 0;
  checkAllNumbers(path, grid, skipped);
  if (raggedAt !== undefined) throw raggedError(path, grid);
  grid.summaries.check(path, width - skipped, (k) => columnOf(grid, k + skipped));
  return {
    shape: [rows, width - skipped],
    values: skipped ? cells.filter((_, at) => at % width > 0) : cells,
  };
}
