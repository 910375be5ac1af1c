// Reads some columns of a table by their names. The others may hold anything.
import { grouped } from '../../core/support/wording.js';
import { fileError, listed, readBytes, type Complain } from '../files/access.js';
import { MAX_DATA_NUMBERS } from '../files/limits.js';
import { isMatrixMarket } from '../formats/matrix-market-entries.js';
import { holdsNpy } from '../formats/npy.js';
import { isNumber, MISSING, Numbers } from '../text/numbers.js';
import { BATCH_LENGTH, eachRow, glance, rowsOf, unpadded, type Delimiter, type Row } from '../text/rows.js';
import { headOf, whyNotFinite } from '../text/text.js';
import { checkComment, nameInFormula, placesOf, type Header } from './header.js';
import { layoutByNames, layoutByNumbers } from './layout.js';
import { Summaries } from './summaries/summaries.js';

const TRUTH = new Map([
  ['false', 0],
  ['true', 1],
]);

const COMMENT_OR_ROW =
  'This could be a comment or a row. Remove the line, or, if it is data, its first character.';
const STARTS_WITH_NUMBER = /^[-+\u2212]?[.,]?\d/;

const ONE_ARRAY =
  'This is one array, and no table with a header. Give it a name, as in { "y": "y.csv" } or --data y=y.csv.';

function placeOf(path: string, { names, line }: Header, name: string, wanted: readonly string[]): number {
  const [place, second] = placesOf(names, name);
  // Letter case counts where the formula has both t and T.
  const isTaken = (spelt: string): boolean => spelt !== name && wanted.includes(spelt);
  if (place === undefined || isTaken(nameInFormula(names[place]))) {
    const found = `The columns are ${listed(names.filter(Boolean).map(nameInFormula))}.`;
    throw fileError(path, line, `The formula uses ${name}, but no column has that name. ${found}`);
  }
  if (second !== undefined) throw fileError(path, line, `Two columns are named ${name}. Rename one.`);
  return place;
}

function whyNoNumber(text: string, mayBeUnits: boolean): string {
  const cause = MISSING.test(text)
    ? `The value is missing${text && ` (${text})`}. Fill it in, or remove the row.`
    : whyNotFinite(text);
  return mayBeUnits ? `${cause} If the line holds units, start it with #.` : cause;
}

/** Whether a comment has the cells of a row, with a label such as #3 before a number. */
function looksLikeRow({ text }: Row, delimiter: Delimiter, width: number): boolean {
  const [label, ...rest] = glance(text, delimiter);
  const hasLabel = delimiter !== undefined || /[^#%!/]/.test(label);
  return hasLabel && rest.length + 1 >= width && rest.some(isNumber);
}

export interface NamedColumns {
  columns: Record<string, number[]>;
  /** The names of the columns that were not wanted. */
  others: string[];
}

export function readColumns(path: string, wanted: readonly string[]): NamedColumns {
  const bytes = readBytes(path);
  if (holdsNpy(path, bytes) || isMatrixMarket(headOf(path, bytes)))
    throw fileError(path, undefined, ONE_ARRAY);
  // Where no line has all the names, the header is still needed to say which are there.
  const { header, delimiter, firstLine } =
    layoutByNames(rowsOf(path, bytes), wanted) ?? layoutByNumbers(rowsOf(path, bytes));
  if (!header)
    throw fileError(
      path,
      1,
      `There is no header that names the columns. Add one that has ${listed([...wanted])}.`,
    );

  const width = header.names.length;
  const mostCells = width + header.padding;
  const places = wanted.map((name) => placeOf(path, header, name, wanted));
  const unread = [...header.names.keys()].filter((place) => !places.includes(place));
  const firstPlace = Math.min(...places);
  const columns = wanted.map((): number[] => []);
  const numbers = new Numbers();
  const summaries = new Summaries();
  let line = 0;
  /** The first comment that looks like a row. It can be one only if the first column holds labels. */
  let doubtfulAt: number | undefined;
  let hasLabels = false;
  const complain: Complain = (cause, code) => fileError(path, line, cause, code);

  function addRow(cells: string[]): void {
    const row = columns[0].length + 1;
    if (cells.length < width || cells.length > mostCells) {
      const cause = `This row has ${cells.length} cell${cells.length === 1 ? '' : 's'}, but the header on line ${header!.line} has ${width}.`;
      throw complain(`${cause} Look for a lost cell, a stray quotation mark or a decimal comma.`);
    }
    if (row * wanted.length > MAX_DATA_NUMBERS)
      throw complain(`The columns are above the limit of ${grouped(MAX_DATA_NUMBERS)} numbers.`, 'too-large');
    places.forEach((place, k) => {
      const text = cells[place];
      const number = numbers.of(text, line);
      const value = Number.isFinite(number) ? number : TRUTH.get(text.toLowerCase());
      if (value === undefined)
        throw complain(
          `Row ${row}, column ${wanted[k]}: ${whyNoNumber(text, row === 1 && !cells.some(isNumber))}`,
        );
      columns[k].push(value);
    });
    for (const place of unread) {
      numbers.passOver(cells[place]);
      summaries.addLabel(cells[place], place, place < firstPlace, line);
    }
    hasLabels ||= !STARTS_WITH_NUMBER.test(cells[0]) && !MISSING.test(cells[0]);
    summaries.endRow(line);
  }

  function* body(): Generator<Row> {
    for (const row of rowsOf(path, bytes)) {
      if (row.line < firstLine) continue;
      if (!row.isComment) yield row;
      else if (looksLikeRow(row, delimiter, width)) doubtfulAt ??= row.line;
      else checkComment(path, header!, row);
    }
  }

  /** An empty row is a missing value if rows follow it. In a single column, so is a blank line. */
  let emptyAt: number | undefined;
  eachRow(path, body(), delimiter, (row, cells) => {
    line = row.line;
    if (row.text.length > BATCH_LENGTH) throw complain('The row is longer than a million characters.');
    if (width === 1 && row.followsBlank && line > firstLine) emptyAt ??= line - 1;
    if (width > 1 && !cells.some(Boolean)) {
      emptyAt ??= line;
      return;
    }
    line = emptyAt ?? line;
    addRow(emptyAt === undefined ? unpadded(cells, width) : header.names.map(() => ''));
  });
  if (doubtfulAt !== undefined && (hasLabels || columns[0].length === 0))
    throw fileError(path, doubtfulAt, COMMENT_OR_ROW);
  numbers.finish(path);
  if (columns[0].length === 0) throw fileError(path, header.line, 'There are no rows below the header.');
  summaries.check(path, columns.length, (k) => Float64Array.from(columns[k]));
  return {
    columns: Object.fromEntries(wanted.map((name, k) => [name, columns[k]])),
    others: unread.map((place) => header.names[place]),
  };
}
