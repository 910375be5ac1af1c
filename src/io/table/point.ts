// Where the point is in a table. What could mean two things is refused.
import { show } from '../../core/support/wording.js';
import { fileError, indexOfName, listed, type Complain } from '../files/access.js';
import {
  checkAllNumbers,
  checkCommas,
  columnOf,
  isIndex,
  notANumber,
  raggedError,
  USE_POINTS,
  type Grid,
} from './grid.js';
import { isTitle, type Header } from './header.js';
import { NumberedNames } from './names.js';
import { assignedName } from './printed.js';

const INDEX_NAME = /^(|i|idx|index)$/i;
/** In a longer table, whole parts that count up by one are an index beyond doubt. */
const MOST_ROWS_BY_CHANCE = 10;

/** A comment counts only if it names the column that is looked for. */
function headerFor({ header }: Grid, wanted: string | undefined): Header | undefined {
  if (!header?.isComment || wanted !== undefined) return header;
  return indexOfName(header.names, 'x') >= 0 && !isTitle(header) ? header : undefined;
}

/** A name for each column, or none at all. */
function namesIn(header: Header | undefined, { width, hadPositions }: Grid): string[] {
  const names = header?.names ?? [];
  if (names.length === width) return names;
  if (hadPositions) return names.length === width + 1 ? names.slice(1) : [];
  // R leaves the cell above the row names out.
  return header && names.length === width - 1 ? ['', ...names] : [];
}

/** For an error about the count of numbers: what was, or might be, a header. */
function headerAdvice({ header, firstLine, firstCell, rows, width }: Grid, n: number): string {
  if (!header && firstCell === '0' && rows === n + 1 && width === 1)
    return ` The 0 on line ${firstLine} may be the header that pandas writes. If so, save with header=False.`;
  if (!header || header.isComment) return '';
  const text = header.names.slice(0, 100).join(' ');
  const name = assignedName(text);
  const advice = name ? ` If it holds the point, name ${name} with the column option (--column).` : '';
  return ` Line ${header.line} (${show(text)}) was taken as a header.${advice}`;
}

function inOrder(values: Float64Array, places: number[] | undefined): Float64Array {
  if (!places) return values;
  const point = new Float64Array(values.length);
  places.forEach((place, k) => (point[place] = values[k]));
  return point;
}

/** The column that is named, or else the only one that is no index. */
function pointColumn(path: string, grid: Grid, wanted: string | undefined): number {
  const { width, firstLine } = grid;
  const header = headerFor(grid, wanted);
  const names = namesIn(header, grid);
  const complain: Complain = (cause) => fileError(path, header?.line ?? firstLine, cause);
  const unclear = (advice: string): Error =>
    complain(`There are ${width} columns, and it is not clear which holds the point. ${advice}`);
  const nameOne = `Name one of ${listed(names.filter(Boolean))} with the column option (--column).`;

  const named = indexOfName(names, wanted ?? 'x');
  // A comment or a title may only happen to have a word for each column.
  const isDoubtful = wanted === undefined && header && (header.isComment || isTitle(header));
  if (isDoubtful && named >= 0 && named < width - 1 && isIndex(grid, named)) throw unclear(nameOne);
  if (named >= 0) return named;
  if (wanted !== undefined)
    throw complain(
      `No column is named ${show(wanted)}.${names.length ? ` The names are ${listed(names)}.` : ''}`,
    );

  let k = 0;
  while (k < width - 1 && isIndex(grid, k)) k++;
  if (k === width - 1) return k;
  throw unclear(
    names.length ? nameOne : `Keep one, with or without an index that counts up from 0 or 1. ${USE_POINTS}`,
  );
}

/** One row for each variable. */
function fromColumns(path: string, grid: Grid, wanted: string | undefined): Float64Array {
  const { rows, width, firstLine, firstText, labels } = grid;
  const header = grid.header?.isComment ? undefined : grid.header;
  const complain: Complain = (cause) => fileError(path, firstLine, cause);
  if (width === 1 && header && !grid.hadPositions && INDEX_NAME.test(header.names[0]) && isIndex(grid, 0))
    throw complain('The rows have an index but no values.');

  const k = pointColumn(path, grid, wanted);
  if (header || firstText[0] || rows <= MOST_ROWS_BY_CHANCE) checkCommas(path, grid);
  if (firstText[k]) throw notANumber(path, firstText[k]);

  const places = labels.map((names) => names?.places(rows, complain)).find(Boolean);
  const names = namesIn(headerFor(grid, wanted), grid);
  if (!places && k > 0 && names.length > 0 && INDEX_NAME.test(names[0]) && !isIndex(grid, 0))
    throw complain(
      `The index column does not count up from 0 or 1. Sort the rows by it. ${grid.delimiter === ',' ? USE_POINTS : ''}`.trim(),
    );

  const point = columnOf(grid, k);
  // Text beyond the columns that the table keeps track of.
  if (!point.every(Number.isFinite)) throw complain(`Column ${k + 1} holds more than finite numbers.`);

  return inOrder(point, places);
}

/** The order that a header gives to the n numbers of a single row. */
function placesInRow(path: string, grid: Grid, n: number): number[] | undefined {
  const header = grid.header;
  if (!header || grid.rows > 1 || (header.names.length !== n && header.names.length !== grid.width))
    return undefined;
  const names = new NumberedNames();
  for (const name of header.names.slice(-n)) names.add(name);
  return names.places(n, (cause) => fileError(path, header.line, cause));
}

/** Named columns do not run on into each other, so each is too short or too long. */
function checkUnnamed(path: string, grid: Grid, n: number, wanted: string | undefined): void {
  const { rows, width, raggedAt, lastLine } = grid;
  const header = headerFor(grid, wanted);
  if (!header || header.delimiter !== grid.delimiter || isTitle(header)) return;
  if (width === 1 || raggedAt !== undefined) return;
  const names = namesIn(header, grid);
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
export function pointIn(path: string, grid: Grid, n: number, wanted: string | undefined): Float64Array {
  const { cells, rows, width, raggedAt, delimiter, header, isList, lastLine } = grid;
  if (rows === 0)
    throw fileError(path, header?.line ?? 1, `The file holds no numbers.${headerAdvice(grid, n)}`);
  const isFlat = isList && (rows === 1 || grid.hadPositions);
  if (rows === n && raggedAt === undefined && !isFlat) return fromColumns(path, grid, wanted);
  if (!isList) checkUnnamed(path, grid, n, wanted);

  // One row, perhaps after a label; or numbers that run on over lines, as Fortran and NumPy print them.
  const isLabelled = rows === 1 && width === n + 1 && (Number.isNaN(cells[0]) || header?.names[0] === '');
  const skipped = isLabelled ? 1 : 0;
  const isIndexed = rows > 1 && width === 2 && raggedAt === undefined && isIndex(grid, 0);
  const wraps = !isIndexed && (delimiter === undefined || raggedAt !== undefined) && rows < n;
  const runsOn = isList || rows === 1 || width === 1 || wraps;
  if (runsOn) checkAllNumbers(path, grid, skipped);
  if (runsOn && cells.length - skipped === n) {
    if (wanted !== undefined)
      throw fileError(path, header?.line, `No column or array is named ${show(wanted)}.`);
    return inOrder(cells.slice(skipped), placesInRow(path, grid, n));
  }

  if (raggedAt !== undefined && rows >= n && !isList) throw raggedError(path, grid);
  const found = runsOn ? `${cells.length} numbers` : `${rows} rows of ${width} cells`;
  throw fileError(
    path,
    lastLine,
    `The file has ${found}, but the problem has ${n} variables.${headerAdvice(grid, n)}`,
  );
}
