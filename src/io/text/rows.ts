// Splits a text into rows, and a row into its cells.
import Papa from 'papaparse';
import { fileError, type Complain } from '../files/access.js';
import { isNumber } from './numbers.js';
import { linesOf } from './text.js';

/** A line may hold a whole vector, whose cells would not fit the heap all at once. */
export const BATCH_LENGTH = 1 << 20;
const WAITING_LENGTH = 1 << 13;
const WRONG_QUOTE = 'A quotation mark does not end its cell.';
const MOST_LINES_IN_CELL = 1000;
/** A spreadsheet's error values, such as #N/A and #DIV/0!, are no comments. Markdown's fences count as such. */
export const COMMENT = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])|[%!]|\/\/|```)/;

/** Undefined for blanks. */
export type Delimiter = string | undefined;

/** A line that is not blank, or several if a cell in quotation marks runs over them. */
export interface Row {
  line: number;
  text: string;
  isComment: boolean;
  followsBlank: boolean;
}

function hasOpenQuote(text: string): boolean {
  let count = 0;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) count++;
  // A mark within a cell, as in 5" pipe, opens nothing.
  return count % 2 === 1 && /(?:^|[,;\t|]) *"/.test(text.replaceAll('""', '').replace(/"[^"]*"/g, '_'));
}

export function* rowsOf(path: string, bytes: Uint8Array): Generator<Row> {
  const neverClosed = (row: Row): Error =>
    fileError(path, row.line, 'A quotation mark is opened here, and never closed.');
  let line = 0;
  let lastFilled = 0;
  let open: Row | undefined;
  for (const lines of linesOf(path, bytes)) {
    for (const text of lines) {
      line++;
      if (open) open.text += `\n${text}`;
      else if (text.trim() === '') continue;
      const row = open ?? { line, text, isComment: COMMENT.test(text), followsBlank: line > lastFilled + 1 };
      lastFilled = line;
      if (!row.isComment && text.includes('"')) open = hasOpenQuote(row.text) ? row : undefined;
      if (!open) yield row;
      else if (line - row.line > MOST_LINES_IN_CELL) throw neverClosed(row);
    }
  }
  if (open) throw neverClosed(open);
}

export function delimiterOf(text: string): Delimiter {
  const bare = text
    .slice(0, BATCH_LENGTH)
    .replace(/"[^"]*"/g, '_')
    .trim();
  const delimiter = [';', '\t', '|', ','].find((mark) => bare.includes(mark));
  // In "1,5 2,5" the commas mark decimals.
  const areDecimals = delimiter === ',' && bare.includes(' ') && bare.split(/ +/).every(isNumber);
  return areDecimals ? undefined : delimiter;
}

/** The parser takes one character for a delimiter, and a quotation mark only at the very start of a cell. */
function tightened(text: string, delimiter: Delimiter): string {
  if (!delimiter) return text.trim().replace(/\s+/g, ' ');
  if (!text.includes(' "') && !text.endsWith(' ')) return text;
  return text.replace(/(^|[,;\t|]) +"/g, '$1"').replace(/" +$/, '"');
}

/** The cells of each text, and the first text whose quotation marks are wrong, if any. */
function split(texts: string[], delimiter: Delimiter): { cells: string[][]; wrong?: number } {
  if (!delimiter && !texts.some((text) => text.includes('"')))
    return { cells: texts.map((text) => text.trim().split(/\s+/)) };
  // No row has a \r, so it can stand between them.
  const joined = texts.map((text) => tightened(text, delimiter)).join('\r');
  const parser = new Papa.Parser({ delimiter: delimiter ?? ' ', newline: '\r' });
  const { data, errors }: Papa.ParseResult<string[]> = parser.parse(joined, 0, false);
  const cells = data.map((row) => row.map((cell) => cell.trim()));
  if (errors.length > 0) return { cells, wrong: errors[0].row };
  // A wrong mark may also pair up with one in a later row.
  return {
    cells,
    wrong:
      joined !== '' && data.length < texts.length
        ? data.findIndex((row) => row.join().includes('\r'))
        : undefined,
  };
}

/** The cells of a line, or the first of a very long one: enough to tell what kind of line it is. It may be prose. */
export const glance = (text: string, delimiter: Delimiter): string[] =>
  split([text.slice(0, BATCH_LENGTH)], delimiter).cells[0] ?? [''];

/** The first delimiter outside quotation marks that lies a batch or more after `start`, or else the end. */
function endOfBatch(line: string, start: number, delimiter: Delimiter, complain: Complain): number {
  if (line.length - start <= BATCH_LENGTH) return line.length;
  let quoted = false;
  for (let at = start; at < line.length; at++) {
    if (line[at] === '"') quoted = !quoted;
    if (at - start < BATCH_LENGTH) continue;
    if (!quoted && (delimiter ? line[at] === delimiter : line[at] <= ' ')) return at;
    if (at - start > 2 * BATCH_LENGTH) throw complain('A cell is longer than a million characters.');
  }
  return line.length;
}

/** Visits the cells of a line in batches: one, unless the line is very long. */
export function eachBatch(
  line: string,
  delimiter: Delimiter,
  complain: Complain,
  visit: (cells: string[]) => void,
): void {
  for (let start = 0; start < line.length;) {
    const end = endOfBatch(line, start, delimiter, complain);
    const { cells, wrong } = split([line.slice(start, end)], delimiter);
    if (wrong !== undefined) throw complain(WRONG_QUOTE);
    visit(delimiter ? (cells[0] ?? ['']) : unpadded(cells[0]));
    start = end + 1;
  }
}

/**
 * Visits the rows with their cells. Short rows are split many at a time, which is faster.
 * A very long row is visited once for each batch of its cells.
 */
export function eachRow<Kind extends Row>(
  path: string,
  rows: Iterable<Kind>,
  delimiter: Delimiter,
  visit: (row: Kind, cells: string[]) => void,
): void {
  let waiting: Kind[] = [];
  let length = 0;
  function flush(): void {
    const { cells, wrong } = split(
      waiting.map(({ text }) => text),
      delimiter,
    );
    waiting.forEach((row, k) => {
      if (k === wrong) throw fileError(path, row.line, WRONG_QUOTE);
      visit(row, cells[k] ?? ['']);
    });
    waiting = [];
    length = 0;
  }

  for (const row of rows) {
    if (length + row.text.length > WAITING_LENGTH) flush();
    if (row.text.length > BATCH_LENGTH) {
      eachBatch(
        row.text,
        delimiter,
        (cause) => fileError(path, row.line, cause),
        (cells) => visit(row, cells),
      );
    } else {
      waiting.push(row);
      length += row.text.length + 1;
    }
  }
  flush();
}

/** Spreadsheets pad their rows with empty cells. Those beyond the first `kept` cells are dropped. */
export function unpadded(cells: string[], kept: number = 0): string[] {
  while (cells.length > kept && cells[cells.length - 1] === '') cells.pop();
  return cells;
}
