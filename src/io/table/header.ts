// Which line above the numbers, if any, names their columns.
import { show } from '../../core/support/wording.js';
import { indexOfName } from '../files.js';
import type { Header, Table } from './parse.js';
import { assignedName } from './printed.js';

/** Words that show "Final point" or "x values" to be a title, and not the names of two columns. */
const TITLE_WORD = /^(?:the|of|my|for|from|final|optimal|best|found|values|vector|point|data)$|[:=]$/i;

export const isTitle = ({ names, delimiter }: Header): boolean =>
  delimiter === undefined && names.some((name) => TITLE_WORD.test(name));

/** A name for each column, or none at all. */
export function namesIn(header: Header | undefined, { width, hadPositions }: Table): string[] {
  const names = header?.names ?? [];
  if (names.length === width) return names;
  if (hadPositions) return names.length === width + 1 ? names.slice(1) : [];
  // R leaves the cell above the row names out.
  return header && names.length === width - 1 ? ['', ...names] : [];
}

/** The header, or else the comment above the numbers if that names the wanted column among the right number. */
export function headerFor(table: Table, wanted: string | undefined): Header | undefined {
  const { header, comment, width } = table;
  if (header || comment?.names.length !== width) return header;
  if (wanted !== undefined) return comment;
  return indexOfName(comment.names, 'x') >= 0 && !isTitle(comment) ? comment : undefined;
}

/** For an error about the count of numbers: what was, or might be, a header. */
export function headerAdvice({ header, firstLine, firstCell, rows, width }: Table, n: number): string {
  if (!header && firstCell === '0' && rows === n + 1 && width === 1)
    return ` The 0 on line ${firstLine} may be the header that pandas writes. If so, save with header=False.`;
  if (!header) return '';
  const text = header.names.slice(0, 100).join(' ');
  const name = assignedName(text);
  const advice = name ? ` If it holds the point, name ${name} with the column option (--column).` : '';
  return ` Line ${header.line} (${show(text)}) was taken as a header.${advice}`;
}
