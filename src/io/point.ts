// Reads a point from whatever a solver saved it as. Knowing n settles most questions of layout; the rest are errors.
import * as v from 'valibot';
import { fieldError } from '../core/support/errors.js';
import { MAX_N } from '../core/support/limits.js';
import { isObject, optionalFields, validate, wholeNumber } from '../core/support/validate.js';
import { tabulate } from '../core/support/vectors.js';
import { show } from '../core/support/wording.js';
import { extensionOf, fileError, readBytes } from './files.js';
import { parseJson } from './json.js';
import { isNpy, parseNpy } from './npy.js';
import { parseTable, type Cell, type Table } from './table.js';
import { decode } from './text.js';

export interface PointOptions {
  /** The column of a table, or the key of a JSON object, that holds the point. Default: the only one, or `x`. */
  column?: string;
}

const optionsSchema = optionalFields({ column: v.string('the name of a column') });
const MOST_COLUMNS = 32;
const INDEX_NAME = /^(|i|idx|index)$/i;

function fromJson(path: string, bytes: Uint8Array, n: number, key: string | undefined): Float64Array {
  const { value, blame } = parseJson(path, bytes);
  return blame(() => {
    const keys = isObject(value) ? Object.keys(value).filter((name) => Array.isArray(value[name])) : [];
    const field =
      keys.find((name) => name.toLowerCase() === (key ?? 'x').toLowerCase()) ??
      (key === undefined && keys.length === 1 ? keys[0] : '');
    const list = field ? (value as Record<string, unknown>)[field] : value;
    const label = field || 'x';
    if (!Array.isArray(list))
      throw fieldError(
        key ?? 'x',
        `is missing: expected an array of numbers, or an object with one under that key, but found ${show(value)}.`,
        'invalid-vector',
      );
    const entries: unknown[] = list.length === 1 || list.length === n ? list.flat() : list;
    if (entries.length !== n)
      throw fieldError(
        label,
        `has ${entries.length} numbers, but the problem has ${n} variables.`,
        'invalid-vector',
      );
    const bad = entries.findIndex((entry) => !Number.isFinite(entry));
    if (bad >= 0)
      throw fieldError(
        `${label}[${bad}]`,
        `must be a finite number, but is ${show(entries[bad])}.`,
        'invalid-vector',
      );
    return Float64Array.from(entries as number[]);
  });
}

function notANumber(path: string, { line, text }: Cell): Error {
  return fileError(path, line, text === '' ? 'A cell is empty.' : `${show(text)} is not a finite number.`);
}

const columnOf = ({ cells, rows, width }: Table, k: number): Float64Array =>
  tabulate(rows, (row) => cells[row * width + k]);

function isIndex(table: Table, k: number): boolean {
  const column = columnOf(table, k);
  return (
    column.every(Number.isNaN) ||
    ((column[0] === 0 || column[0] === 1) && column.every((entry, row) => entry === column[0] + row))
  );
}

/** R leaves the cell above the row names out. */
function namesOf({ header, width }: Table): string[] {
  const names = header?.names ?? [];
  if (names.length === width - 1) return ['', ...names];
  return names.length === width ? names : [];
}

/** One row for each variable. */
function fromColumns(path: string, table: Table, wanted: string | undefined): Float64Array {
  const { width, firstLine, firstText, header } = table;
  const names = namesOf(table);
  const line = header?.line ?? firstLine;
  if (width === 1 && header && INDEX_NAME.test(header.names[0]) && isIndex(table, 0))
    throw fileError(path, firstLine, 'The rows have an index but no values.');
  let k = names.findIndex((name) => name.toLowerCase() === (wanted ?? 'x').toLowerCase());
  if (k < 0 && wanted !== undefined)
    throw fileError(
      path,
      line,
      `No column is named ${show(wanted)}.${names.length ? ` The names are ${names.join(', ')}.` : ''}`,
    );
  if (k < 0) {
    for (k = 0; k < width - 1 && isIndex(table, k);) k++;
    if (k < width - 1) {
      const advice = names.length
        ? `Name one of ${names.filter(Boolean).join(', ')} with the column option (--column).`
        : 'Keep one, with or without an index that counts up from 0 or 1. If the commas mark decimals, use points.';
      throw fileError(
        path,
        line,
        `There are ${width} columns, and it is not clear which holds the point. ${advice}`,
      );
    }
  } else if (k > 0 && INDEX_NAME.test(names[0]) && !isIndex(table, 0)) {
    throw fileError(path, firstLine, 'The index column does not count up from 0 or 1. Sort the rows by it.');
  }
  // Under a header of one name, "1,5" is one number with a decimal comma at least as likely as a row name and a number.
  if (table.delimiter === ',' && width === 2 && header?.names.length === 1 && !isIndex(table, 0)) {
    throw fileError(
      path,
      firstLine,
      'The header has one name, but the rows have two cells. If the commas mark decimals, use points.',
    );
  }
  if (firstText[k]) throw notANumber(path, firstText[k]!);
  return columnOf(table, k);
}

function fromTable(path: string, table: Table, n: number, wanted: string | undefined): Float64Array {
  const { cells, rows, width, raggedAt, firstText, delimiter, header, firstLine, lastLine } = table;
  if (rows === 0) throw fileError(path, header?.line ?? 1, 'The file holds no numbers.');
  if (rows === n && raggedAt === undefined) return fromColumns(path, table, wanted);

  // One row, perhaps after a label; or numbers that run on over lines, as Fortran and NumPy print them.
  const labelled = rows === 1 && width === n + 1 && (Number.isNaN(cells[0]) || header?.names[0] === '');
  const indexed = rows > 1 && width === 2 && raggedAt === undefined && isIndex(table, 0);
  const runsOn =
    rows === 1 ||
    width === 1 ||
    (!indexed && (delimiter === undefined || raggedAt !== undefined) && rows < n);
  const bad = firstText
    .slice(+labelled)
    .filter((cell) => cell !== undefined)
    .sort((a, b) => a.line - b.line)[0] as Cell | undefined;
  if (runsOn && bad) throw notANumber(path, bad);
  if (runsOn && cells.length - +labelled === n && wanted === undefined) return cells.slice(+labelled);

  if (raggedAt !== undefined && rows >= n) {
    throw fileError(
      path,
      raggedAt,
      `This row has another number of cells than line ${firstLine}. Look for an empty cell, a word or a decimal comma.`,
    );
  }
  const found = runsOn ? `${cells.length} numbers` : `${rows} rows of ${width} cells`;
  const skipped = header
    ? ` Line ${header.line} (${show(header.names.join(' '))}) was taken as a header.`
    : '';
  throw fileError(path, lastLine, `The file has ${found}, but the problem has ${n} variables.${skipped}`);
}

/** Reads a point of n variables from text, CSV, JSON or .npy, gzipped or not. */
export function readPoint(path: string, n: number, options: PointOptions = {}): Float64Array {
  validate(wholeNumber(1, MAX_N), n, 'n', 'invalid-argument');
  const { column } = validate<PointOptions>(optionsSchema, options, 'options', 'invalid-argument');
  const bytes = readBytes(path);
  if (isNpy(bytes)) {
    const point = parseNpy(path, bytes, n);
    const bad = point.findIndex((entry) => !Number.isFinite(entry));
    if (bad >= 0) throw fileError(path, undefined, `Entry ${bad} is ${point[bad]}, not a finite number.`);
    return point;
  }
  const extension = extensionOf(path.replace(/\.gz$/i, ''));
  if (extension === 'npy')
    throw fileError(path, undefined, 'This is not a .npy file: it does not start as numpy.save writes one.');
  const isJson =
    extension === 'json' ||
    extension === 'jsonc' ||
    /^\s*(\{|\[[^\]]*,)/.test(decode(path, bytes.subarray(0, 256)));
  return isJson
    ? fromJson(path, bytes, n, column)
    : fromTable(path, parseTable(path, bytes, MOST_COLUMNS * (n + 16)), n, column);
}
