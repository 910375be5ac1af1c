// A line as the names of columns.
import { fileError, indexOfName } from '../files/access.js';
import { isNumber, isValue } from '../text/numbers.js';
import {
  BATCH_LENGTH,
  COMMENT,
  delimiterOf,
  glance,
  unpadded,
  type Delimiter,
  type Row,
} from '../text/rows.js';

/** The "Data:" of "Data: y t". */
const LEAD_IN = /^\s*[a-z][a-z ]*:\s+(?=\S)/i;
/** Words that show "y against t" to be a sentence. */
const PROSE = /\s(?:the|and|against|versus)\s/;
/** Words that show "Final point" or "x values" to be a title, and not the names of two columns. */
const TITLE_WORD = /^(?:the|of|my|for|from|final|optimal|best|found|values|vector|point|data)$|[:=]$/i;

export interface Header {
  line: number;
  /** The line without its comment mark or lead-in. */
  text: string;
  names: string[];
  /** The empty cells after the names. A row may fill them. */
  padding: number;
  delimiter: Delimiter;
  isComment: boolean;
}

export interface SplitRow {
  text: string;
  cells: string[];
  delimiter: Delimiter;
}

export const splitRow = ({ text }: Row, delimiter: Delimiter): SplitRow => ({
  text,
  cells: glance(text, delimiter),
  delimiter,
});

export const isTitle = ({ names, delimiter }: Header): boolean =>
  delimiter === undefined && names.some((name) => TITLE_WORD.test(name));

/** A column's name as a formula spells it: `y.obs`, `y obs` and `y (obs)` are `y_obs`. */
export const nameInFormula = (name: string): string =>
  name.replace(/[.)\]]{1,3}$/, '').replace(/[^\w\u0391-\u03c9]+/g, '_');

/** The columns that a name may mean. Its exact spelling goes first, then other letter case, then a formula's spelling. */
export function placesOf(names: string[], wanted: string): number[] {
  for (const spelt of [names, names.map(nameInFormula)]) {
    const found = spelt[indexOfName(spelt, wanted)] as string | undefined;
    const isSame = (name: string): boolean =>
      found === wanted ? name === wanted : name.toLowerCase() === wanted.toLowerCase();
    if (found !== undefined) return spelt.flatMap((name, place) => (isSame(name) ? [place] : []));
  }
  return [];
}

/** The ways to read a line as names, the likeliest last. */
export function readingsOf({ line, text: given, isComment }: Row, declared: Delimiter): Header[] {
  const whole = isComment ? given.replace(COMMENT, '').replace(/^[#%]+/, '') : given;
  const delimiter = declared ?? delimiterOf(whole);
  function reading(text: string, cells: string[] = glance(text, delimiter)): Header {
    const names = unpadded([...cells]);
    return { line, text, names, padding: cells.length - names.length, delimiter, isComment };
  }

  const text = whole.replace(LEAD_IN, '');
  if (delimiter) return text === whole ? [reading(whole)] : [reading(text), reading(whole)];
  if (PROSE.test(text)) return [];
  // In aligned columns, a single blank may be part of a name.
  const aligned = glance(text.trim().replace(/\s{2,}/g, '\t'), '\t');
  return aligned.length > 1 ? [reading(text, aligned), reading(text)] : [reading(text)];
}

/** Refuses a comment among the rows that could be a second header, with a name above another column. */
export function checkComment(path: string, header: Header, comment: Row): void {
  const isMoved = (name: string, place: number): boolean => {
    const places = placesOf(header.names, name);
    return name !== '' && places.length > 0 && !places.includes(place);
  };
  const isHeader = ({ names }: Header): boolean =>
    names.length === header.names.length && !names.some(isNumber) && names.some(isMoved);
  if (!readingsOf(comment, undefined).some(isHeader)) return;
  const cause = `This could be a second header, with another order than line ${header.line}. Put all rows in one order, and remove it.`;
  throw fileError(path, comment.line, cause);
}

/** Whether nothing stands above a row's first cell, and a name above each of the others, as pandas and R print a table. */
function isPrintedAbove(header: string, row: string): boolean {
  const spansOf = (text: string): { start: number; end: number }[] =>
    [...text.slice(0, BATCH_LENGTH).matchAll(/\S+/g)].map(({ 0: word, index }) => ({
      start: index,
      end: index + word.length,
    }));
  const names = spansOf(header);
  const [first, ...cells] = spansOf(row);
  if (names.length !== cells.length || names[0].start <= first.end) return false;
  return names.every(({ start, end }, k) => start < cells[k].end && end > cells[k].start);
}

/**
 * The header with a name for each cell of the row, or undefined if it does not fit.
 * R leaves out the cell above its row names. That gets an empty name here.
 * @param mayHaveIndex whether a bare whole number may be such a row name, where it cannot be half of a decimal
 */
export function fitted(
  header: Header,
  { text, cells, delimiter }: SplitRow,
  { mayHaveIndex = false } = {},
): Header | undefined {
  const { names, padding } = header;
  const filled = cells.findLastIndex(Boolean) + 1;
  const surplus = Math.max(filled, Math.min(cells.length, names.length)) - names.length;
  if (surplus >= 0 && surplus <= padding) return header;
  if (surplus !== 1 || header.isComment || header.delimiter !== delimiter) return undefined;

  const isIndex = mayHaveIndex && delimiter !== ',' && (delimiter ? /^\d+$/ : /^1$/).test(cells[0]);
  // Quotation marks show a name, unless the numbers have them too.
  const isQuoted = text.startsWith('"') && (header.text.startsWith('"') || !text.endsWith('"'));
  const isPrinted = !delimiter && /^\d+$/.test(cells[0]) && isPrintedAbove(header.text, text);
  const hasRowName = isIndex || isPrinted || isQuoted || !isValue(cells[0]);
  return hasRowName ? { ...header, names: ['', ...names] } : undefined;
}
