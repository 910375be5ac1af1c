// Splits a text file into a header and rows of numbers, whatever separates them.
import { dsvFormat } from 'd3-dsv';
import { show } from '../core/support/wording.js';
import { fileError } from './files.js';
import { eachLine, parseNumber } from './text.js';

export interface Cell {
  line: number;
  text: string;
}

export interface Table {
  /** The last row of words before the numbers. */
  header?: { line: number; names: string[] };
  /** Row by row, with NaN for text. */
  cells: Float64Array;
  rows: number;
  /** Of the first row. */
  width: number;
  /** The first line with another width. */
  raggedAt?: number;
  firstLine: number;
  lastLine: number;
  /** Undefined for blanks. */
  delimiter?: string;
  /** For each column, its first cell that is not a finite number. */
  firstText: (Cell | undefined)[];
}

/** A spreadsheet's error values, such as #N/A and #DIV/0!, are no comments. */
const COMMENT = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])|[%!]|\/\/)/;
const NOT_FINITE = /^[+-]?(?:nan|inf(?:inity)?)$/i;
const DECIMAL_COMMA = /^[+-]?\d*,\d+(?:e[+-]?\d+)?$/i;
/** 1,234 is as likely to be a thousand as a decimal. */
const THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

function delimiterOf(line: string): string | undefined {
  const bare = line.replace(/"[^"]*"/g, '').trim();
  return [';', '\t', '|', ','].find((delimiter) => bare.includes(delimiter));
}

function split(line: string, delimiter: string | undefined): string[] {
  // The brackets of an array that NumPy, Julia or MATLAB printed.
  const bare = /^\s*\[|\]$/.test(line) ? line.replace(/^\s*\[+|\]+[,;]?$/g, '') : line;
  let cells: string[];
  if (bare.includes('"'))
    cells = dsvFormat(delimiter ?? ' ').parseRows(
      delimiter ? bare.replace(/(^|[,;|]) +"/g, '$1"') : bare.trim(),
    )[0];
  else cells = delimiter ? bare.split(delimiter) : bare.trim().split(/\s+/);
  cells = cells.map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** Reads decimal commas where a comma cannot be the delimiter, and finds out whether any of them is in doubt. */
class Numbers {
  doubtful: Cell | undefined;
  private certain = false;

  parse(text: string, line: number): number {
    const value = parseNumber(text);
    if (!Number.isNaN(value) || !DECIMAL_COMMA.test(text)) return value;
    this.certain ||= !THOUSANDS.test(text);
    this.doubtful = this.certain ? undefined : (this.doubtful ?? { line, text });
    return parseNumber(text.replace(',', '.'));
  }
}

export function parseTable(path: string, bytes: Uint8Array, mostCells: number): Table {
  const table: Table = {
    cells: new Float64Array(1024),
    rows: 0,
    width: 0,
    firstLine: 1,
    lastLine: 1,
    firstText: [],
  };
  const numbers = new Numbers();
  let count = 0;
  let declared: string | undefined;

  eachLine(path, bytes, (text, line) => {
    if (COMMENT.test(text)) return;
    if (table.rows === 0) {
      // Excel's way of naming the delimiter.
      const named = /^"?sep=(.)"?$/i.exec(text)?.[1];
      table.delimiter = declared = named ?? declared;
      if (named) return;
      table.delimiter ??= delimiterOf(text);
    }
    const cells = split(text.includes('#') ? text.replace(/\s#.*/, '') : text, table.delimiter);
    if (cells.length === 0) return;
    const values = cells.map((cell) => numbers.parse(cell, line));

    if (table.rows === 0) {
      // pandas numbers the columns that have no name, and leaves the cell above its index empty.
      const numbered = cells[0] === '' && cells.slice(1).every((cell, k) => cell === String(k));
      const isWord = (k: number): boolean => Number.isNaN(values[k]) && !NOT_FINITE.test(cells[k]);
      if (
        numbered ||
        cells.every((_, k) => isWord(k)) ||
        (!table.delimiter && cells.length > 2 && isWord(0) && isWord(1))
      ) {
        table.header = { line, names: cells };
        return;
      }
      table.width = cells.length;
      table.firstLine = line;
    }
    if (cells.length !== table.width) table.raggedAt ??= line;
    if (count + cells.length > mostCells)
      throw fileError(path, line, 'The file holds far more numbers than the problem has variables.');
    if (count + cells.length > table.cells.length) {
      const grown = new Float64Array(2 * (count + cells.length));
      grown.set(table.cells);
      table.cells = grown;
    }
    values.forEach((value, k) => {
      table.cells[count++] = value;
      if (!Number.isFinite(value)) table.firstText[k] ??= { line, text: cells[k] };
    });
    table.rows++;
    table.lastLine = line;
  });

  const { doubtful } = numbers;
  if (doubtful)
    throw fileError(
      path,
      doubtful.line,
      `In ${show(doubtful.text)} the comma could mark decimals or thousands. Use a decimal point.`,
    );
  return { ...table, cells: table.cells.subarray(0, count) };
}
