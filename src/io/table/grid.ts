// All cells of a table as numbers, for a point or an array.
import { tabulate } from '../../core/support/vectors.js';
import { fileError, type Complain } from '../files/access.js';
import { Numbers, type Cell } from '../text/numbers.js';
import { BATCH_LENGTH, eachBatch, eachRow, rowsOf, unpadded } from '../text/rows.js';
import { whyNotFinite } from '../text/text.js';
import { checkComment, type Header } from './header.js';
import { layoutByNumbers, type Layout } from './layout.js';
import { NumberedNames } from './names.js';
import { unwrapped, type Assignment, type PrintedRow } from './printed.js';
import { Summaries } from './summaries/summaries.js';

const MOST_TEXT_COLUMNS = 1024;
const ENDS_LIKE_DECIMAL = /(?:^|[, ])[+-]?\d+,\d+(?:e[+-]?\d+)?[, ]*$/i;
/** Fortran's 3*0.5 for three times 0.5, and NumPy's np.float64(0.5). */
const WRAPPED_NUMBER = /^([1-9]\d*)\*(.+)$|^np\.(?:float|int)\d+\((.*)\)$/;
export const USE_POINTS = 'If the commas mark decimals, use points.';

export interface GridRules {
  mostCells: number;
  mostNames: number;
  /** The error for passing either limit. */
  tooMany(line: number): Error;
  /** Only this part of the file is read. */
  assignment?: Assignment;
  /** The name of a column that is looked for. */
  wanted?: string;
}

export class Grid {
  readonly header: Header | undefined;
  readonly delimiter: Layout['delimiter'];
  readonly firstLine: number;
  lastLine = 1;
  /** Row by row, with NaN for text. */
  cells = new Float64Array(1024);
  rows = 0;
  /** Of the first row. */
  width = 0;
  /** The first line with another width. */
  raggedAt?: number;
  /** The first line that holds only "", as pandas writes a missing value. */
  missingAt?: number;
  firstCell = '';
  /** For each column, its first cell that is not a finite number. In a very wide table the last stands for the rest. */
  readonly firstText: (Cell | undefined)[] = [];
  /** For each column with text, the names in it. */
  readonly labels: (NumberedNames | undefined)[] = [];
  readonly summaries = new Summaries();
  /** Whether it was printed as one flat list, whose line breaks mean nothing. */
  isList = false;
  /** Whether the lines began with R's positions, which are not among the cells. */
  hadPositions = false;
  /** Whether every row ends like 1,5, which is two cells or one number. */
  endsLikeDecimals = true;

  private readonly path: string;
  private readonly rules: GridRules;
  private readonly numbers = new Numbers();
  private readonly complain: Complain = (cause) => fileError(this.path, this.line, cause);
  private line = 0;
  private count = 0;
  private row: PrintedRow | undefined;
  private rowStart = 0;
  /** The empty cells at the end of the row so far. */
  private padding = 0;
  /** The bracket on or just above the first row. */
  private opened: PrintedRow['opens'];
  private firstPosition: number | undefined;

  constructor(path: string, rows: Iterable<PrintedRow>, layout: Layout, rules: GridRules) {
    this.path = path;
    this.rules = rules;
    this.delimiter = layout.delimiter;
    this.firstLine = layout.firstLine;
    this.header = layout.header && this.withAllNames(layout.header);

    eachRow(path, this.bodyOf(rows), this.delimiter, (row, cells) => this.addCells(row, cells));
    this.endRow();
    this.numbers.finish(path);
    // R prints a short vector on one line.
    this.isList ||= this.hadPositions && this.rows === 1 && this.opened !== 'rows';
    this.cells = this.cells.subarray(0, this.count);
  }

  /** Of a very long header, only the start was needed to find it. */
  private withAllNames(header: Header): Header {
    if (header.text.length <= BATCH_LENGTH) return header;
    const names: string[] = [];
    this.line = header.line;
    eachBatch(header.text, header.delimiter, this.complain, (cells) => {
      for (const cell of cells) names.push(cell);
      if (names.length > this.rules.mostNames) throw this.rules.tooMany(header.line);
    });
    return { ...header, names: unpadded(names) };
  }

  private *bodyOf(rows: Iterable<PrintedRow>): Generator<PrintedRow> {
    for (const row of rows) {
      if (row.isComment && this.header && row.line > this.firstLine)
        checkComment(this.path, this.header, row);
      if (row.isComment) continue;
      if (row.text.trim() === '""') this.missingAt ??= row.line;
      if (row.line >= this.firstLine) yield row;
      else this.opened = row.text.trim() === '' ? (row.opens ?? this.opened) : undefined;
    }
  }

  private addCells(row: PrintedRow, cells: string[]): void {
    if (row !== this.row) this.endRow();
    this.row = row;
    this.line = row.line;
    // Empty cells are padding, unless they stand under a name, or more cells follow.
    const length = cells.length;
    const isNamed = this.header?.isComment === false && this.count === this.rowStart && cells.some(Boolean);
    unpadded(cells, isNamed ? this.header!.names.length : 0);
    for (; this.padding > 0 && cells.length > 0; this.padding--) this.addCell('');
    for (const cell of cells) this.addCell(cell);
    this.padding += length - cells.length;
  }

  private endRow(): void {
    const width = this.count - this.rowStart;
    this.padding = 0;
    if (width === 0) return;
    const { line, text, position, opens } = this.row!;
    if (this.rows === 0) {
      this.width = width;
      this.opened = opens ?? this.opened;
      this.isList = this.opened === 'list' || (this.rules.assignment !== undefined && !this.opened);
    } else if (opens) {
      // Each row has its own brackets.
      this.isList = false;
    }
    if (width !== this.width) this.raggedAt ??= line;
    if (position !== undefined) this.checkPosition(position, this.rowStart);
    this.endsLikeDecimals &&= this.delimiter === ',' && ENDS_LIKE_DECIMAL.test(text.slice(-200));
    this.summaries.endRow(line);
    this.rows++;
    this.rowStart = this.count;
    this.lastLine = line;
  }

  private addCell(text: string): void {
    const column = this.count - this.rowStart;
    const { line, numbers } = this;
    let value = numbers.of(text, line);
    const wrapped = Number.isNaN(value) ? WRAPPED_NUMBER.exec(text) : null;
    if (wrapped) value = numbers.of(wrapped[2] ?? wrapped[3], line);
    const isText = !Number.isFinite(value);
    const end = this.count + (wrapped?.[1] && !isText ? Number(wrapped[1]) : 1);

    if (this.count === 0) this.firstCell = text;
    if (isText) this.firstText[Math.min(column, MOST_TEXT_COLUMNS)] ??= { line, text };
    if (isText && column < MOST_TEXT_COLUMNS) (this.labels[column] ??= new NumberedNames()).add(text);
    // The first column may name the rows, some of them by numbers.
    const isRowName = column === 0 && (this.count === 0 || this.firstText[0] !== undefined);
    if (isText || isRowName) this.summaries.addLabel(text, column, column === 0, line);
    if (end > this.cells.length || end > this.rules.mostCells) this.makeRoom(end);
    while (this.count < end) this.cells[this.count++] = value;
  }

  private makeRoom(count: number): void {
    if (count > this.rules.mostCells) throw this.rules.tooMany(this.line);
    const grown = new Float64Array(Math.min(2 * count, this.rules.mostCells));
    grown.set(this.cells);
    this.cells = grown;
  }

  /** A position counts either the numbers or the rows. One that does neither shows a lost line, or a second array. */
  private checkPosition(position: number, numbersBefore: number): void {
    this.firstPosition ??= Math.min(position, 1);
    const before = position - this.firstPosition;
    this.hadPositions = true;
    if (before === this.rows && !this.isList) return;
    this.isList = true;
    if (before !== numbersBefore)
      throw this.complain(`The line starts with [${position}], but ${numbersBefore} numbers come before it.`);
  }
}

export function readGrid(path: string, bytes: Uint8Array, rules: GridRules): Grid {
  const rows = (): Iterable<PrintedRow> => unwrapped(rowsOf(path, bytes), rules.assignment);
  return new Grid(path, rows(), layoutByNumbers(rows(), rules.wanted), rules);
}

export const columnOf = ({ cells, rows, width }: Grid, k: number): Float64Array =>
  tabulate(rows, (row) => cells[row * width + k]);

/** Whether the column holds labels, or counts up from 0 or 1. */
export function isIndex(grid: Grid, k: number): boolean {
  const column = columnOf(grid, k);
  const [first] = column;
  return (
    column.every(Number.isNaN) ||
    ((first === 0 || first === 1) && column.every((entry, row) => entry === first + row))
  );
}

export const notANumber = (path: string, { line, text }: Cell): Error =>
  fileError(path, line, whyNotFinite(text));

export function raggedError(path: string, { raggedAt, firstLine }: Grid): Error {
  const cause = `This row has another number of cells than line ${firstLine}. Look for an empty cell, a word or a decimal comma.`;
  return fileError(path, raggedAt, cause);
}

export function checkAllNumbers(path: string, { firstText }: Grid, firstColumn: number): void {
  const texts = firstText.slice(firstColumn).filter((cell) => cell !== undefined);
  if (texts.length > 0) throw notANumber(path, texts.sort((a, b) => a.line - b.line)[0]);
}

/** "1,5" is two cells or one number, unless a header with a name for each cell settles it. */
export function checkCommas(path: string, { endsLikeDecimals, header, width, firstLine }: Grid): void {
  if (!endsLikeDecimals || (header?.delimiter === ',' && header.names.length === width)) return;
  const cause = `Each row could have ${width} cells, or end in a number with a decimal comma. ${USE_POINTS} If not, name all ${width} columns in a header.`;
  throw fileError(path, firstLine, cause);
}
