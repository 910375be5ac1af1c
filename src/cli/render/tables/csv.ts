import type { Write } from '../../../io/files/access.js';
import type { Cell, LongTable } from './tables.js';

/** A spreadsheet runs text that starts like a formula, quoted or not; an apostrophe keeps it text. */
function formatCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const inert = /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  // Semicolons and tabs are quoted too, since some locales split on them.
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

const lineOf = (row: Cell[]): string => `${row.map(formatCell).join(',')}\n`;

export function writeCsv({ head, rows }: LongTable, write: Write): void {
  write(lineOf(head));
  for (const row of rows) write(lineOf(row));
}
