// Splits a line into its cells, whatever separates them.
import { dsvFormat } from 'd3-dsv';
import type { Complain } from '../files.js';

/** A line may hold a whole vector, whose cells would not fit the heap all at once. */
const BATCH_LENGTH = 1 << 20;

/** Undefined for blanks. */
export function delimiterOf(line: string): string | undefined {
  const bare = line
    .slice(0, BATCH_LENGTH)
    .replace(/"[^"]*"/g, '')
    .trim();
  return [';', '\t', '|', ','].find((delimiter) => bare.includes(delimiter));
}

function split(text: string, delimiter: string | undefined): string[] {
  if (!text.includes('"'))
    return delimiter ? text.split(delimiter).map((cell) => cell.trim()) : text.trim().split(/\s+/);
  // The parser takes a quotation mark only at the very start of a cell.
  const tight = delimiter ? text.replace(/(^|[,;|]) +"/g, '$1"') : text.trim().replace(/\s+/g, ' ');
  return dsvFormat(delimiter ?? ' ')
    .parseRows(tight)[0]
    .map((cell) => cell.trim());
}

/** The first delimiter outside quotation marks that lies a batch or more after `start`, or else the end. */
function endOfBatch(line: string, start: number, delimiter: string | undefined, complain: Complain): number {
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

/** Visits the cells of a line in batches: one, unless the line is very long. Empty cells at its end are dropped. */
export function eachBatch(
  line: string,
  delimiter: string | undefined,
  complain: Complain,
  visit: (cells: string[]) => void,
): void {
  for (let start = 0; start < line.length;) {
    const end = endOfBatch(line, start, delimiter, complain);
    const cells = split(line.slice(start, end), delimiter);
    if (end >= line.length - 1 || !delimiter) while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) visit(cells);
    start = end + 1;
  }
}
