// The one place that decides what a table of numbers means. What could mean two things is refused.
import { tabulate } from '../../core/support/vectors.js';
import { show } from '../../core/support/wording.js';
import { fileError, indexOfName, listed, type Complain } from '../files.js';
import type { StoredArray } from '../stored-array.js';
import { whyNotFinite } from '../text.js';
import { headerAdvice, headerFor, isTitle, namesIn } from './header.js';
import { NumberedNames } from './names.js';
import type { Cell, Table } from './parse.js';

const INDEX_NAME = /^(|i|idx|index)$/i;
/** In a longer table, whole parts that count up by one are an index beyond doubt. */
const MOST_ROWS_BY_CHANCE = 10;
/** A mistyped or missing first value, which passes for a header. */
const NO_NAME = /^(?:[-+\u2212$€£]?\.?\d|#|\*+$|[-?]$|(?:n\/?a|null|none|missing)$)/i;
const USE_POINTS = 'If the commas mark decimals, use points.';

const notANumber = (path: string, { line, text }: Cell): Error => fileError(path, line, whyNotFinite(text));

const raggedError = (path: string, { raggedAt, firstLine }: Table): Error =>
  fileError(
    path,
    raggedAt,
    `This row has another number of cells than line ${firstLine}. Look for an empty cell, a word or a decimal comma.`,
  );

function checkAllNumbers(path: string, { firstText }: Table, firstColumn: number = 0): void {
  const texts = firstText.slice(firstColumn).filter((cell) => cell !== undefined);
  if (texts.length > 0) throw notANumber(path, texts.sort((a, b) => a.line - b.line)[0]);
}

const columnOf = ({ cells, rows, width }: Table, k: number): Float64Array =>
  tabulate(rows, (row) => cells[row * width + k]);

/** Whether the column holds labels, or counts up from 0 or 1. */
function isIndex(table: Table, k: number): boolean {
  const column = columnOf(table, k);
  return (
    column.every(Number.isNaN) ||
    ((column[0] === 0 || column[0] === 1) && column.every((entry, row) => entry === column[0] + row))
  );
}

/** "1,5" is two cells or one number, unless a header with a name for each cell settles it. */
function checkCommas(path: string, { endsLikeDecimals, header, comment, width, firstLine }: Table): void {
  const above = header ?? comment;
  if (!endsLikeDecimals || (above?.delimiter === ',' && above.names.length === width)) return;
  throw fileError(
    path,
    firstLine,
    `Each row could have ${width} cells, or end in a number with a decimal comma. ${USE_POINTS} If not, name all ${width} columns in a header.`,
  );
}

function inOrder(values: Float64Array, places: number[] | undefined): Float64Array {
  if (!places) return values;
  const point = new Float64Array(values.length);
  places.forEach((place, k) => (point[place] = values[k]));
  return point;
}

/** The column that is named, or else the only one that is no index. */
function pointColumn(path: string, table: Table, wanted: string | undefined): number {
  const { width, firstLine, comment } = table;
  const header = headerFor(table, wanted);
  const names = namesIn(header, table);
  const complain: Complain = (cause) => fileError(path, header?.line ?? firstLine, cause);
  const unclear = (advice: string): Error =>
    complain(`There are ${width} columns, and it is not clear which holds the point. ${advice}`);
  const nameOne = `Name one of ${listed(names.filter(Boolean))} with the column option (--column).`;

  const named = indexOfName(names, wanted ?? 'x');
  // A comment may only happen to have a word for each column.
  if (wanted === undefined && header === comment && named >= 0 && named < width - 1 && isIndex(table, named))
    throw unclear(nameOne);
  if (named >= 0) return named;
  if (wanted !== undefined)
    throw complain(
      `No column is named ${show(wanted)}.${names.length ? ` The names are ${listed(names)}.` : ''}`,
    );

  let k = 0;
  while (k < width - 1 && isIndex(table, k)) k++;
  if (k === width - 1) return k;
  throw unclear(
    names.length ? nameOne : `Keep one, with or without an index that counts up from 0 or 1. ${USE_POINTS}`,
  );
}

/** One row for each variable. */
function fromColumns(path: string, table: Table, wanted: string | undefined): Float64Array {
  const { rows, width, firstLine, firstText, header, labels } = table;
  const complain: Complain = (cause) => fileError(path, firstLine, cause);
  if (width === 1 && header && !table.hadPositions && INDEX_NAME.test(header.names[0]) && isIndex(table, 0))
    throw complain('The rows have an index but no values.');

  const k = pointColumn(path, table, wanted);
  if (header || rows <= MOST_ROWS_BY_CHANCE) checkCommas(path, table);
  if (firstText[k]) throw notANumber(path, firstText[k]);

  const places = labels.map((names) => names?.places(rows, complain)).find(Boolean);
  const names = namesIn(headerFor(table, wanted), table);
  if (!places && k > 0 && names.length > 0 && INDEX_NAME.test(names[0]) && !isIndex(table, 0))
    throw complain(
      `The index column does not count up from 0 or 1. Sort the rows by it. ${table.delimiter === ',' ? USE_POINTS : ''}`.trim(),
    );

  const point = columnOf(table, k);
  // Text beyond the columns that the table keeps track of.
  if (!point.every(Number.isFinite)) throw complain(`Column ${k + 1} holds more than finite numbers.`);
  return inOrder(point, places);
}

/** The order that a header gives to the n numbers of a single row. */
function placesInRow(path: string, table: Table, n: number): number[] | undefined {
  const header = table.header ?? table.comment;
  if (!header || table.rows > 1 || (header.names.length !== n && header.names.length !== table.width))
    return undefined;
  const names = new NumberedNames();
  for (const name of header.names.slice(-n)) names.add(name);
  return names.places(n, (cause) => fileError(path, header.line, cause));
}

/** Named columns do not run on into each other, so each is too short or too long. */
function checkUnnamed(path: string, table: Table, n: number, wanted: string | undefined): void {
  const { rows, width, raggedAt, lastLine } = table;
  const header = headerFor(table, wanted);
  if (!header || header.delimiter !== table.delimiter || isTitle(header)) return;
  if (width === 1 || raggedAt !== undefined) return;
  const names = namesIn(header, table);
  const name = names[indexOfName(names, wanted ?? 'x')] as string | undefined;
  // One row under its names is a point, unless x is one column, as in "x,f", and not one coordinate, as in "x,y".
  const isRow = rows === 1 && (name === undefined || indexOfName(names, 'y') >= 0);
  if (isRow || header.names.length !== width) return;
  const subject = name === undefined ? `Each of the columns ${listed(names)}` : `Column ${name}`;
  throw fileError(
    path,
    lastLine,
    `${subject} has ${rows} numbers, but the problem has ${n} variables. If line ${header.line} does not name columns, remove it.`,
  );
}

/** The point of n variables in a table. Knowing n settles most questions of layout. */
export function pointIn(path: string, table: Table, n: number, wanted: string | undefined): Float64Array {
  const { cells, rows, width, raggedAt, delimiter, header, isList, lastLine } = table;
  if (rows === 0)
    throw fileError(path, header?.line ?? 1, `The file holds no numbers.${headerAdvice(table, n)}`);
  const isFlat = isList && (rows === 1 || table.hadPositions);
  if (rows === n && raggedAt === undefined && !isFlat) return fromColumns(path, table, wanted);
  if (!isList) checkUnnamed(path, table, n, wanted);

  // One row, perhaps after a label; or numbers that run on over lines, as Fortran and NumPy print them.
  const isLabelled = rows === 1 && width === n + 1 && (Number.isNaN(cells[0]) || header?.names[0] === '');
  const skipped = isLabelled ? 1 : 0;
  const isIndexed = rows > 1 && width === 2 && raggedAt === undefined && isIndex(table, 0);
  const wraps = !isIndexed && (delimiter === undefined || raggedAt !== undefined) && rows < n;
  const runsOn = isList || rows === 1 || width === 1 || wraps;
  if (runsOn) checkAllNumbers(path, table, skipped);
  if (runsOn && cells.length - skipped === n) {
    if (wanted !== undefined)
      throw fileError(path, header?.line, `No column or array is named ${show(wanted)}.`);
    return inOrder(cells.slice(skipped), placesInRow(path, table, n));
  }

  if (raggedAt !== undefined && rows >= n && !isList) throw raggedError(path, table);
  const found = runsOn ? `${cells.length} numbers` : `${rows} rows of ${width} cells`;
  throw fileError(
    path,
    lastLine,
    `The file has ${found}, but the problem has ${n} variables.${headerAdvice(table, n)}`,
  );
}

/** With no size to check against, whatever is dropped or kept by mistake would go unnoticed. */
function checkDataHeader(path: string, table: Table): void {
  const { header, cells, width, delimiter, firstCell, firstLine, rows } = table;
  if (!header) {
    const countsColumns = firstCell === '0' && cells.subarray(0, width).every((cell, k) => cell === k);
    if (!countsColumns || delimiter === undefined || width === 1 || rows === 1) return;
    throw fileError(
      path,
      firstLine,
      'This row could be data, or the column numbers that pandas writes as a header. Put a header of names above the data.',
    );
  }

  const { names, line } = header;
  const complain: Complain = (cause) => fileError(path, line, cause);
  if (names.every((name) => NO_NAME.test(name)))
    throw complain(`${show(names[0])} is neither a finite number nor the name of a column.`);
  if (isTitle(header)) return;
  if (namesIn(header, table)[0] === '' || /^Unnamed: 0$/.test(names[0]))
    throw complain(
      'The first column has no name, so it could be an index or data. Remove it, or name every column.',
    );
  if (delimiter !== undefined && names.length > 1 && names.length !== width)
    throw complain(`The header has ${names.length} names, but the rows have ${width} cells.`);
}

/** The vector or the matrix in a table whose size is not known beforehand. */
export function arrayIn(path: string, table: Table): StoredArray {
  const { cells, rows, width, raggedAt, missingAt, isList, header, firstLine } = table;
  if (rows === 0) throw fileError(path, header?.line ?? 1, 'The file holds no numbers.');
  if (missingAt !== undefined) throw notANumber(path, { line: missingAt, text: '' });
  if (width === 2 && !isList) checkCommas(path, table);
  if (!isList) checkDataHeader(path, table);
  checkAllNumbers(path, table);

  const isBlock = rows > 1 && width > 1 && raggedAt === undefined;
  if (isList && isBlock && table.delimiter === undefined && !table.hadPositions)
    throw fileError(
      path,
      firstLine,
      'This could be a matrix, or a vector that runs on over lines. Save it as CSV.',
    );
  if (isList) return { shape: [cells.length], values: cells };
  if (raggedAt !== undefined) throw raggedError(path, table);
  return { shape: [rows, width], values: cells };
}
