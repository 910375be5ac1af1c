import type { Write } from '../../../io/files/access.js';
import type { Cell, Table } from './tables.js';

/** A spreadsheet runs text that starts like a formula, quoted or not; an apostrophe keeps it text. */
function formatCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const inert = /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  // Semicolons and tabs are quoted too, since some locales split on them.
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function writeCsv({ head, rows }: Table, write: Write): void {
  for (const row of [head, ...rows]) write(`${row.map(formatCell).join(',')}\n`);
}
