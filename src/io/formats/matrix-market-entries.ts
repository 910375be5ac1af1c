// Parses the Matrix Market exchange format of NIST into the entries that a file lists, of a real matrix of any shape.
import { show } from '../../core/support/wording.js';
import { fileError, type Complain } from '../files/access.js';
import { eachBatch } from '../text/rows.js';
import { finiteNumber, Lines, parseNumber, wordsOf } from '../text/text.js';

interface Banner {
  coordinate: boolean;
  /** Whether the file gives only the places of the entries, which are then 1. */
  pattern: boolean;
  symmetry: 'general' | 'symmetric' | 'skew-symmetric';
}

export interface MatrixHeader extends Banner {
  height: number;
  width: number;
  /** How many entries the file lists. */
  expected: number;
}

export interface ListedEntries extends MatrixHeader {
  /** From 0. Unless the matrix is general, all entries lie in the lower triangle. */
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
  lines: Int32Array;
}

export const isMatrixMarket = (head: string): boolean => /^[ \t]*%{1,9} *MatrixMarket\b/im.test(head);

function parseBanner(line: string, complain: Complain): Banner {
  const [marker, object, format, field, symmetry] = wordsOf(line.toLowerCase().replace(/^\s*%+\s*/, '%'));
  if (marker !== '%matrixmarket')
    throw complain(
      'A Matrix Market file starts with a line such as "%%MatrixMarket matrix coordinate real symmetric".',
    );
  const expect = (what: string, word: string | undefined, allowed: string[]): void => {
    if (word === undefined || !allowed.includes(word))
      throw complain(`The ${what} must be ${allowed.join(' or ')}, but is ${word ? show(word) : 'missing'}.`);
  };
  const coordinate = format === 'coordinate';
  expect('object', object, ['matrix']);
  expect('format', format, ['coordinate', 'array']);
  expect('field', field, [
    'real',
    'double',
    'integer',
    'unsigned-integer',
    ...(coordinate ? ['pattern'] : []),
  ]);
  expect('symmetry', symmetry, ['symmetric', 'general', 'hermitian', 'skew-symmetric']);
  return {
    coordinate,
    pattern: field === 'pattern',
    // For real numbers the two are the same.
    symmetry: symmetry === 'hermitian' ? 'symmetric' : (symmetry as Banner['symmetry']),
  };
}

function parseSizes(banner: Banner, words: string[], complain: Complain): MatrixHeader {
  const { coordinate, symmetry } = banner;
  const sizes = words.map(parseNumber);
  const [height, width, announced] = sizes;
  if (sizes.length !== (coordinate ? 3 : 2) || !sizes.every((size) => Number.isInteger(size) && size >= 0))
    throw complain(
      `Expected the numbers of rows${coordinate ? ', columns and entries' : ' and columns'}, but found ${show(words.join(' '))}.`,
    );
  if (symmetry !== 'general' && height !== width)
    throw complain(`A ${symmetry} matrix must be square, but this is ${height} by ${width}.`);

  const inArray = {
    general: height * width,
    symmetric: (height * (height + 1)) / 2,
    'skew-symmetric': (height * (height - 1)) / 2,
  };
  return { ...banner, height, width, expected: coordinate ? announced : inArray[symmetry] };
}

/** Gathers the lines after the sizes. */
class Body {
  private readonly entries: ListedEntries;
  private readonly lines: Lines;
  private seen = 0;
  private kept = 0;
  /** The next entry of the array format, which goes column by column. */
  private row: number;
  private column = 0;

  constructor(header: MatrixHeader, lines: Lines) {
    const { expected } = header;
    this.entries = {
      ...header,
      rows: new Int32Array(expected),
      columns: new Int32Array(expected),
      values: new Float64Array(expected),
      lines: new Int32Array(expected),
    };
    this.lines = lines;
    this.row = this.firstRow();
  }

  add(line: string): void {
    const { coordinate, pattern, height, width } = this.entries;
    const { complain } = this.lines;
    if (!coordinate) return eachBatch(line, undefined, complain, (words) => this.addToArray(words));

    const words = wordsOf(line);
    if (words.length !== (pattern ? 2 : 3))
      throw complain(
        `Expected a row${pattern ? ' and a column' : ', a column and a value'}, but found ${show(words.join(' '))}.`,
      );
    this.keep(
      this.index(words[0], height),
      this.index(words[1], width),
      this.value(pattern ? '1' : words[2]),
    );
  }

  finish(): ListedEntries {
    const { entries, seen, kept } = this;
    if (seen < entries.expected)
      throw this.lines.complain(
        `The file ends after ${seen} of the ${entries.expected} entries that its header announces.`,
      );
    return {
      ...entries,
      rows: entries.rows.subarray(0, kept),
      columns: entries.columns.subarray(0, kept),
      values: entries.values.subarray(0, kept),
    };
  }

  private firstRow(): number {
    const { symmetry } = this.entries;
    if (symmetry === 'general') return 0;
    return symmetry === 'symmetric' ? this.column : this.column + 1;
  }

  private addToArray(words: string[]): void {
    for (const word of words) {
      const value = this.value(word);
      if (value !== 0) this.keep(this.row, this.column, value);
      if (++this.row < this.entries.height) continue;
      this.column++;
      this.row = this.firstRow();
    }
  }

  private index(word: string, size: number): number {
    const index = parseNumber(word);
    if (Number.isInteger(index) && index >= 1 && index <= size) return index - 1;
    throw this.lines.complain(`An index must be a whole number from 1 to ${size}, but is ${show(word)}.`);
  }

  private value(word: string): number {
    const { expected } = this.entries;
    if (++this.seen > expected)
      throw this.lines.complain(`There are more entries than the ${expected} that the header announces.`);
    return finiteNumber(word, this.lines.complain);
  }

  private keep(row: number, column: number, value: number): void {
    const { rows, columns, values, lines, symmetry } = this.entries;
    const isSkew = symmetry === 'skew-symmetric';
    if (isSkew && row === column && value !== 0)
      throw this.lines.complain('The diagonal of a skew-symmetric matrix must be 0.');
    const k = this.kept++;
    const flip = symmetry !== 'general' && row < column;
    rows[k] = flip ? column : row;
    columns[k] = flip ? row : column;
    values[k] = flip && isSkew ? -value : value;
    lines[k] = this.lines.number;
  }
}

/** @param check sees the header before anything is allocated, and throws if the matrix is unfit or too large */
export function parseEntries(
  path: string,
  bytes: Uint8Array,
  check: (header: MatrixHeader, complain: Complain) => void,
): ListedEntries {
  const lines = new Lines(path);
  const { complain } = lines;
  let banner: Banner | undefined;
  let body: Body | undefined;
  lines.each(bytes, (line) => {
    // Tools that stamp a file put their comment above the banner.
    if (!banner && /^\s*[%#]/.test(line) && !/matrixmarket/i.test(line)) return;
    if (!banner) {
      banner = parseBanner(line, complain);
      return;
    }
    const text = (line.includes('%') ? line.slice(0, line.indexOf('%')) : line).trim();
    if (text === '' || text[0] === '#') return;
    if (body) return body.add(text);

    const header = parseSizes(banner, wordsOf(text), complain);
    check(header, complain);
    if (2 * header.expected > bytes.length)
      throw complain(
        `The header announces ${header.expected} entries, but the file has only ${bytes.length} bytes.`,
      );
    body = new Body(header, lines);
  });
  if (body) return body.finish();
  throw complain(
    banner
      ? 'The file ends before the line with the size.'
      : 'The file is empty or has no %%MatrixMarket line.',
  );
}

/** The error for entry k repeating an earlier one. Readers disagree on what that means. */
export function repeatError(
  path: string,
  { rows, columns, lines, symmetry }: ListedEntries,
  k: number,
): Error {
  const advice =
    symmetry === 'general'
      ? '. Add repeated entries up first'
      : `, itself or as its mirror image. A ${symmetry} file holds one triangle`;
  return fileError(path, lines[k], `Entry (${rows[k] + 1}, ${columns[k] + 1}) is given twice${advice}.`);
}
