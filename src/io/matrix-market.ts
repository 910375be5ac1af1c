// The Matrix Market exchange format of NIST, for real symmetric matrices.
import type { BoxgenError } from '../core/support/errors.js';
import { MAX_MATRIX_ENTRIES, MAX_N } from '../core/support/limits.js';
import type { CsrMatrix } from '../core/linear-algebra/sparse.js';
import { symmetricFrom } from '../core/linear-algebra/symmetric.js';
import { grouped, show } from '../core/support/wording.js';
import { fileError, readBytes, type Write } from './files.js';
import { eachLine, formatNumber, parseNumber } from './text.js';

type Complain = (cause: string, code?: 'too-large') => BoxgenError;

interface Banner {
  coordinate: boolean;
  symmetric: boolean;
}

const wordsOf = (line: string): string[] => line.trimStart().split(/\s+/);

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
  expect('object', object, ['matrix']);
  expect('format', format, ['coordinate', 'array']);
  expect('field', field, ['real', 'double', 'integer']);
  expect('symmetry', symmetry, ['symmetric', 'general']);
  return { coordinate: format === 'coordinate', symmetric: symmetry === 'symmetric' };
}

/** The entries of a file, in arrays whose size is checked against the limits and the file's length first. */
class Body {
  readonly n: number;
  private readonly banner: Banner;
  private readonly expected: number;
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly values: Float64Array;
  private readonly lines: Int32Array;
  private seen = 0;
  private kept = 0;
  /** The next entry of the array format, which goes column by column. */
  private readonly next = { row: 0, column: 0 };

  constructor(banner: Banner, words: string[], fileBytes: number, complain: Complain) {
    const sizes = words.map(parseNumber);
    const [n, width, announced] = sizes;
    if (
      sizes.length !== (banner.coordinate ? 3 : 2) ||
      !sizes.every((size) => Number.isInteger(size) && size >= 0)
    ) {
      throw complain(
        `Expected the numbers of rows${banner.coordinate ? ', columns and entries' : ' and columns'}, but found ${show(words.join(' '))}.`,
      );
    }
    if (n !== width || n === 0)
      throw complain(`The matrix must be square and not empty, but is ${n} by ${width}.`);
    if (n > MAX_N) throw complain(`The matrix has ${n} rows; the limit is ${grouped(MAX_N)}.`, 'too-large');
    const inArray = banner.symmetric ? (n * (n + 1)) / 2 : n * n;
    const expected = banner.coordinate ? announced : inArray;
    const limit = (banner.symmetric ? 1 : 2) * MAX_MATRIX_ENTRIES;
    if (expected > limit)
      throw complain(
        `The header announces ${expected} entries; the limit is ${grouped(limit)}.`,
        'too-large',
      );
    if (2 * expected > fileBytes)
      throw complain(`The header announces ${expected} entries, but the file has only ${fileBytes} bytes.`);
    this.n = n;
    this.banner = banner;
    this.expected = expected;
    this.rows = new Int32Array(expected);
    this.columns = new Int32Array(expected);
    this.values = new Float64Array(expected);
    this.lines = new Int32Array(expected);
  }

  add(words: string[], line: number, complain: Complain): void {
    if (this.banner.coordinate) {
      if (words.length !== 3)
        throw complain(`Expected a row, a column and a value, but found ${show(words.join(' '))}.`);
      this.keep(
        this.index(words[0], complain),
        this.index(words[1], complain),
        this.value(words[2], complain),
        line,
      );
      return;
    }
    for (const word of words) {
      const value = this.value(word, complain);
      const { next } = this;
      if (value !== 0) this.keep(next.row, next.column, value, line);
      if (++next.row < this.n) continue;
      next.column++;
      next.row = this.banner.symmetric ? next.column : 0;
    }
  }

  matrix(path: string, lastLine: number): CsrMatrix {
    if (this.seen < this.expected)
      throw fileError(
        path,
        lastLine,
        `The file ends after ${this.seen} of the ${this.expected} entries that its header announces.`,
      );
    const {
      n,
      lines,
      kept,
      banner: { symmetric },
    } = this;
    const rows = this.rows.subarray(0, kept);
    const columns = this.columns.subarray(0, kept);
    const lineOf = (i: number, j: number): number =>
      lines[
        rows.findLastIndex((row, k) => Math.max(row, columns[k]) === i && Math.min(row, columns[k]) === j)
      ];
    return symmetricFrom(
      { n, rows, columns, values: this.values },
      {
        whole: !symmetric,
        asymmetric: (i, j, value, mirror) =>
          fileError(
            path,
            lineOf(i, j),
            `The matrix must be symmetric, but entry (${i + 1}, ${j + 1}) is ${value} and entry (${j + 1}, ${i + 1}) is ${mirror}.`,
          ),
        repeated: (k) =>
          fileError(
            path,
            lines[k],
            `Entry (${rows[k] + 1}, ${columns[k] + 1}) is given twice` +
              `${symmetric ? ', itself or as its mirror image. A symmetric file holds one triangle' : '. Add repeated entries up first'}.`,
          ),
      },
    );
  }

  private index(word: string, complain: Complain): number {
    const index = parseNumber(word);
    if (Number.isInteger(index) && index >= 1 && index <= this.n) return index - 1;
    throw complain(`An index must be a whole number from 1 to ${this.n}, but is ${show(word)}.`);
  }

  private value(word: string, complain: Complain): number {
    if (++this.seen > this.expected)
      throw complain(`There are more entries than the ${this.expected} that the header announces.`);
    const value = parseNumber(word);
    if (!Number.isFinite(value))
      throw complain(
        `${show(word)} is not a finite number${word.includes(',') ? '. Use a decimal point' : ''}.`,
      );
    return value;
  }

  private keep(row: number, column: number, value: number, line: number): void {
    const k = this.kept++;
    const flip = this.banner.symmetric && row < column;
    this.rows[k] = flip ? column : row;
    this.columns[k] = flip ? row : column;
    this.values[k] = value;
    this.lines[k] = line;
  }
}

/** Reads a symmetric matrix, and returns its lower triangle, ready for the base `{ name: 'matrix', matrix }`. */
export function readMatrixMarket(path: string): CsrMatrix {
  const bytes = readBytes(path);
  let banner: Banner | undefined;
  let body: Body | undefined;
  let number = 1;
  const complain: Complain = (cause, code) => fileError(path, number, cause, code);
  eachLine(path, bytes, (line, lineNumber) => {
    number = lineNumber;
    // Tools that stamp a file put their comment above the banner.
    if (!banner && /^\s*[%#]/.test(line) && !/matrixmarket/i.test(line)) return;
    if (!banner) {
      banner = parseBanner(line, complain);
      return;
    }
    const words = wordsOf(line.includes('%') ? line.slice(0, line.indexOf('%')).trimEnd() : line);
    if (words[0] === '' || words[0][0] === '#') return;
    if (body) body.add(words, number, complain);
    else body = new Body(banner, words, bytes.length, complain);
  });
  if (!body)
    throw complain(
      banner
        ? 'The file ends before the line with the size.'
        : 'The file is empty or has no %%MatrixMarket line.',
    );
  return body.matrix(path, number);
}

export function writeMatrixMarket(
  { n, rowStart, columns, values }: CsrMatrix,
  comment: string,
  write: Write,
): void {
  write(`%%MatrixMarket matrix coordinate real symmetric\n% ${comment}\n${n} ${n} ${values.length}\n`);
  for (let row = 0; row < n; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
      write(`${row + 1} ${columns[at] + 1} ${formatNumber(values[at])}\n`);
  }
}
