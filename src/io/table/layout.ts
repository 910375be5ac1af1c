// Where the rows of a table start, below whatever preamble it has, and which line is their header.
import { indexOfName } from '../files/access.js';
import { DECIMAL_COMMA, isNumber, isValue, isWord } from '../text/numbers.js';
import { delimiterOf, glance, unpadded, type Delimiter, type Row } from '../text/rows.js';
import { fitted, isTitle, placesOf, readingsOf, splitRow, type Header, type SplitRow } from './header.js';

const MOST_LINES_ABOVE = 10_000;
/** A line of dashes. */
const DECORATION = /^(?=.*[-=_]{3})[-=_\s|+:,;]*$/;
/** Excel's way of naming the delimiter. */
const DECLARATION = /^"?sep=(.)"?\s*$/i;

export interface Layout {
  header?: Header;
  /** Of the first row. Infinity if there is none. */
  firstLine: number;
  delimiter?: Delimiter;
}

type Headed = Layout & { header: Header };

/** The lines in which the header and the first row are looked for, each with the delimiter that Excel has declared. */
function* headOf(rows: Iterable<Row>): Generator<[Row, Delimiter]> {
  let declared: Delimiter;
  let count = 0;
  for (const row of rows) {
    if (++count > MOST_LINES_ABOVE) return;
    const declaration = DECLARATION.exec(row.text);
    if (declaration) declared = declaration[1];
    else if (!DECORATION.test(row.text)) yield [row, declared];
  }
}

/** The last of the headers that fits the row. One that shares the row's delimiter goes first. */
function layoutUnder(headers: Header[], row: Row): Headed | undefined {
  for (const isShared of [true, false]) {
    for (const candidate of headers.toReversed()) {
      const delimiter = isShared ? candidate.delimiter : delimiterOf(row.text);
      const header = fitted(candidate, splitRow(row, delimiter), { mayHaveIndex: true });
      if (header) return { header, firstLine: row.line, delimiter };
    }
  }
  return undefined;
}

function holdsNumber(row: Row, { header, delimiter }: Headed, wanted: readonly string[]): boolean {
  const cells = glance(row.text, delimiter);
  return wanted.some((name) => isNumber(cells[placesOf(header.names, name)[0]]));
}

/** The header has the wanted names, above a number in one of their columns. Undefined if no line has the names. */
export function layoutByNames(rows: Iterable<Row>, wanted: readonly string[]): Layout | undefined {
  let headers: Header[] = [];
  /** The last header without such a number. If none does better, reading its first row shows the fault. */
  let faulty: Layout | undefined;

  for (const [row, declared] of headOf(rows)) {
    const layout = layoutUnder(headers, row);
    // Among blanks, any comment may have a number in the right place.
    const mayBeRow = !row.isComment || layout?.delimiter !== undefined;
    if (layout && mayBeRow && holdsNumber(row, layout, wanted)) return layout;

    const readings = readingsOf(row, declared).filter(({ names }) =>
      wanted.every((name) => placesOf(names, name).length > 0),
    );
    // The same header again starts the second part of a table.
    if (readings.some(({ text }) => text === faulty?.header?.text)) return faulty;
    headers.push(...readings);
    const header = headers.at(-1);
    if (!header || readings.length > 0 || row.isComment) continue;
    faulty = layout ?? { header, firstLine: row.line, delimiter: header.delimiter };
    headers = [];
  }
  return faulty ?? (headers.length > 0 ? { header: headers.at(-1), firstLine: Infinity } : undefined);
}

function isHeading(cells: string[], delimiter: Delimiter): boolean {
  // pandas numbers the columns that have no name, and leaves the cell above its index empty.
  const isNumbered = cells[0] === '' && cells.slice(1).every((cell, k) => cell === String(k));
  const isSentence = !delimiter && cells.length > 2 && isWord(cells[0]) && isWord(cells[1]);
  return isNumbered || isSentence || cells.every(isWord);
}

/** A header's delimiter holds for the rows too, unless they plainly have another, as they do below a title. */
function delimiterBelow(above: Delimiter, text: string): Delimiter {
  const own = delimiterOf(text);
  if (above === undefined || (above === ',' && own)) return own;
  const isOneCell = own ? DECIMAL_COMMA.test(text.trim()) : !/\S\s+\S/.test(text.slice(0, 200));
  return text.includes(above) || isOneCell ? above : own;
}

/** The last line that fits the row. Comments and titles may only happen to have a word for each column. */
function headerAbove(above: Header[], row: Row, delimiter: Delimiter, wanted?: string): Header | undefined {
  const split = splitRow(row, delimiter);
  const fitting = above.flatMap((header) => fitted(header, split) ?? []);
  const named = fitting.findLast(({ names }) => wanted !== undefined && indexOfName(names, wanted) >= 0);
  const plain = fitting.findLast((header) => !header.isComment && !isTitle(header));
  const header = named ?? plain ?? fitting.at(-1);
  // A header that lacks only the name of the index outranks what stands above it.
  const width = unpadded(split.cells).length;
  const short = above.findLast(({ isComment, names }) => !isComment && names.length === width - 1);
  return !named && short && header && short.line > header.line && !isTitle(short) ? short : header;
}

/** Whether a line above a header could be a row of the table below it, and so must not be passed over. */
function couldBeData(
  { cells: earlier, delimiter }: SplitRow,
  first: string[],
  header: Header,
  namesPoint: boolean,
): boolean {
  if (header.names.every(isValue)) return true;
  // A remark such as "iter 12" is no row of a table that has another delimiter, or whose header names the point.
  if (!isValue(earlier[0]) && !header.isComment && (delimiter !== header.delimiter || namesPoint))
    return false;
  if (isValue(earlier[0]) && (header.isComment || (first.length === 1 && earlier.every(isValue))))
    return true;
  return earlier.length === first.length && first.every((cell, k) => isWord(cell) || isValue(earlier[k]));
}

/**
 * The rows start at the first line with numbers, unless a header further down shows that line to be preamble.
 * @param wanted a name that the header may have
 */
export function layoutByNumbers(rows: Iterable<Row>, wanted?: string): Layout {
  let layout: Layout | undefined;
  let hasHeader = false;
  let above: Header[] = [];
  let heading: Header | undefined;
  const earlier: SplitRow[] = [];

  for (const [row, declared] of headOf(rows)) {
    const delimiter = declared ?? delimiterBelow(heading?.delimiter, row.text);
    const cells = unpadded(glance(row.text, delimiter));
    if (cells.length === 0) continue;
    if (row.isComment || isHeading(cells, delimiter)) {
      const readings = readingsOf(row, declared);
      above.push(...readings);
      if (!row.isComment) heading = readings.at(-1);
      continue;
    }

    const header = headerAbove(above, row, delimiter, wanted);
    // Below a header, a comment is a remark among the rows.
    const mayStart = header && !(hasHeader && header.isComment);
    const namesPoint: boolean = !hasHeader && indexOfName(header?.names ?? [], wanted ?? 'x') >= 0;
    if (!layout || (mayStart && !earlier.some((line) => couldBeData(line, cells, header, namesPoint)))) {
      layout = { header: header ?? heading, firstLine: row.line, delimiter };
      hasHeader = header?.isComment === false;
    }
    // Two rows of nothing but numbers are no preamble.
    if (above.length === 0 && earlier.at(-1)?.cells.some(isWord) === false && !cells.some(isWord)) break;
    earlier.push({ text: row.text, cells, delimiter });
    above = [];
  }
  return layout ?? { header: heading, firstLine: Infinity };
}
