// What NumPy, R, Fortran, Julia and MATLAB print around the numbers of an array.
import { fileError } from '../files/access.js';
import type { Row } from '../text/rows.js';
import { eachLine } from '../text/text.js';

/** `x = `, `x: `, R's `x <- `, or the `$x` above a member of an R list. */
const ASSIGNMENT = /^\s*(?:([a-z][\w.]{0,62})\s*(?:=|:|<-)\s*|\$([\w.]{1,63})$)/i;
const OPENING = /^\s*(?:(?:(?:np\.|numpy\.)?array|tensor)\((?=\[)|c\()?(\[*)/i;
const CLOSING = /(?:\]+|\]*\)|\]*,? *(?:dtype|shape)=.*\))[,;]?$|(?:^|[\s,])\/$/i;
/** More than any closing, so that the end of a long line can be searched by itself. */
const LONGEST_CLOSING = 80;
/** R's `[5]` before the fifth number, or `[5,]` before the fifth row. */
const POSITION = /^\s*\[(\d+)(,?)\]\s+(?=\S)/;
const R_COLUMN_NUMBERS = /^\s*\[,\d+\]/;
const MAY_BE_WRAPPED = /[[\]()/#]/;
const STARTS_AS_ARRAY = /^(?:[-+\u2212]?\.?\d|\[|[\w.]+\(|$)/;

interface Unwrapped {
  text: string;
  /** The number that R prints at the start of a line. */
  position?: number;
  /** What the line's first bracket opens: a flat list, or a list of rows. */
  opens?: 'list' | 'rows';
}

function withoutComment(line: string): string {
  const start = line
    .replace(/"[^"]*"/g, (quoted) => '_'.repeat(quoted.length))
    .search(/\s#(?!N\/A|[A-Z/0]+[!?])/);
  return start < 0 ? line : line.slice(0, start);
}

/** The line without brackets and the like. */
function unwrap(line: string): Unwrapped {
  if (R_COLUMN_NUMBERS.test(line)) return { text: '' };
  const position = POSITION.exec(line);
  if (position)
    return {
      text: line.slice(position[0].length),
      position: Number(position[1]),
      opens: position[2] ? 'rows' : undefined,
    };

  const [opening, brackets] = OPENING.exec(line)!;
  const rest = line.slice(opening.length);
  let closing = CLOSING.exec(rest.slice(-LONGEST_CLOSING))?.[0] ?? '';
  // These belong to the last cell, as in x[3] or np.float64(2.5).
  if (/^\]/.test(closing) && /[a-z_]\[\d+\]$/i.test(rest.slice(-LONGEST_CLOSING))) closing = '';
  if (closing === ')' && /[\w ]\([^()]*\)$/.test(rest.slice(-LONGEST_CLOSING))) closing = '';

  const text = rest.slice(0, rest.length - closing.length);
  if (brackets.length > 1) return { text, opens: 'rows' };
  if (opening.trim() === '') return { text };
  return { text, opens: 'list' };
}

/** The lines that hold one of the arrays of a file. */
export interface Assignment {
  firstLine: number;
  /** Where the array starts on its first line. */
  offset: number;
  /** The line of the next assignment. */
  endLine: number;
}

export type PrintedRow = Row & Unwrapped;

/** The rows of one assignment, or of the whole file, without brackets and without comments at their ends. */
export function* unwrapped(rows: Iterable<Row>, assignment?: Assignment): Generator<PrintedRow> {
  const { firstLine = 0, offset = 0, endLine = Infinity } = assignment ?? {};
  for (const row of rows) {
    if (row.line >= endLine) return;
    if (row.line < firstLine) continue;
    if (row.line === firstLine) row.text = row.text.slice(offset);
    if (row.isComment || !MAY_BE_WRAPPED.test(row.text)) yield row;
    else yield { ...row, ...unwrap(withoutComment(row.text).trimEnd()) };
  }
}

export const assignedName = (line: string): string | undefined => ASSIGNMENT.exec(line)?.[1];

/** Where an array is assigned to `name`, as in `x = 1 2 3`. */
export function findAssignment(path: string, bytes: Buffer, name: string): Assignment | undefined {
  if (![...'=:<$'].some((sign) => bytes.includes(sign))) return undefined;
  const found: Assignment[] = [];
  let assignments = 0;
  /** What follows the sign of the last one found. */
  let start = '';
  let awaitsNumbers = false;
  eachLine(path, bytes, (text, line) => {
    const match = ASSIGNMENT.exec(text);
    // "x:" above "x1: 5" was only a title.
    if (match && awaitsNumbers) found.pop();
    awaitsNumbers = false;
    if (!match) return;
    const last = found.at(-1);
    if (last) last.endLine = Math.min(last.endLine, line);
    assignments++;

    const rest = text.slice(match[0].length);
    const isWanted = (match[1] ?? match[2]).toLowerCase() === name.toLowerCase();
    if (!isWanted || !STARTS_AS_ARRAY.test(rest) || found.length > 1) return;
    start = rest;
    awaitsNumbers = rest === '' || rest === '[';
    found.push({ firstLine: line, offset: match[0].length, endLine: Infinity });
  });

  // "x: 1" above "y: 2" is a column with labels, and a lone "x:" is the title of whatever follows.
  const isLabel = assignments > 1 && /^[^\s,;[]+$/.test(start);
  const isTitle = assignments === 1 && start === '' && name === 'x';
  if (isLabel || isTitle) return undefined;
  if (found.length > 1)
    throw fileError(
      path,
      found[1].firstLine,
      `${name} is given here and on line ${found[0].firstLine}. Keep one.`,
    );
  return found[0];
}
