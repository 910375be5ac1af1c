// Text as editors, spreadsheets and Fortran programs save it.
import { getBOMEncoding, TextDecoder } from '@exodus/bytes/encoding-lite.js';
import { show } from '../../core/support/wording.js';
import { fileError, type Complain } from '../files/access.js';
import { LONGEST_TEXT } from '../files/limits.js';

const PIECE_BYTES = 1 << 16;

const NOT_TEXT =
  'This is not text in UTF-8, or in UTF-16 with a byte-order mark. It may be a spreadsheet, or another binary file. Save it as UTF-8 text.';

/** What the decoder puts in place of bytes that are not valid. It is part of no number and of no name in a formula. */
const REPLACEMENT = '\ufffd';
const NOT_VALID = 'has bytes that are not valid text. Save the file as UTF-8.';

/** In pieces, since a file may be longer than a string can be. */
function* piecesOf(path: string, bytes: Uint8Array, fatal: boolean = false): Generator<string> {
  const decoder = new TextDecoder(getBOMEncoding(bytes) ?? 'utf-8', { fatal });
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const end = at + PIECE_BYTES;
    const piece = decoder.decode(bytes.subarray(at, end), { stream: end < bytes.length });
    if (piece.includes('\0')) throw fileError(path, undefined, NOT_TEXT);
    yield piece;
  }
}

function joined(path: string, before: string, after: string): string {
  if (before.length + after.length > LONGEST_TEXT)
    throw fileError(path, undefined, 'A line, or a JSON file, can have at most 500 MB.', 'too-large');
  return before + after;
}

/** The whole text, all of which must be valid. */
export function decode(path: string, bytes: Uint8Array): string {
  let text = '';
  try {
    for (const piece of piecesOf(path, bytes, true)) text = joined(path, text, piece);
  } catch (error) {
    eachLine(path, bytes, (line, number) => {
      if (line.includes(REPLACEMENT)) throw fileError(path, number, `This line ${NOT_VALID}`);
    });
    throw error;
  }
  return text;
}

/** The start of a text, by which its format is told. */
export const headOf = (path: string, bytes: Uint8Array): string =>
  [...piecesOf(path, bytes.subarray(0, PIECE_BYTES))].join('');

/** All lines, many at a time. Any line ending will do. */
export function* linesOf(path: string, bytes: Uint8Array): Generator<string[]> {
  let open = '';
  let afterReturn = false;
  for (const whole of piecesOf(path, bytes)) {
    const piece = afterReturn && whole.startsWith('\n') ? whole.slice(1) : whole;
    const lines = piece.includes('\r') ? piece.split(/\r\n?|\n/) : piece.split('\n');
    afterReturn = whole.endsWith('\r');
    lines[0] = joined(path, open, lines[0]);
    open = lines.pop()!;
    yield lines.map(withoutEndMark);
  }
  yield [withoutEndMark(open)];
}

/** Control-Z ends files from DOS. */
const withoutEndMark = (line: string): string => (line.endsWith('\x1a') ? line.slice(0, -1) : line);

/** Visits the lines that are not blank, trimmed at the end, with their numbers. */
export function eachLine(
  path: string,
  bytes: Uint8Array,
  visit: (line: string, number: number) => void,
): void {
  let number = 0;
  for (const lines of linesOf(path, bytes)) {
    for (const line of lines) {
      const trimmed = line.trimEnd();
      number++;
      if (trimmed !== '') visit(trimmed, number);
    }
  }
}

/** Goes through the lines of a file, and makes errors that name the current one. */
export class Lines {
  number = 1;
  readonly complain: Complain = (cause, code) => fileError(this.path, this.number, cause, code);
  private readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  each(bytes: Uint8Array, visit: (line: string) => void): void {
    eachLine(this.path, bytes, (line, number) => {
      this.number = number;
      visit(line);
    });
  }
}

/** More than a line of any format with fixed fields has, and few enough for a line of any length. */
const MOST_WORDS = 16;

export const wordsOf = (line: string): string[] => line.trimStart().split(/\s+/, MOST_WORDS);

/** Fortran writes D or Q for E, and drops the letter before an exponent of three digits. */
const FORTRAN_NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))[dq]([+-]?\d+)$|^([+-]?\d*\.\d+)([+-]\d{3})$/i;

const LONGEST_NUMBER = 2000;

/** NaN for anything but a decimal number, which may overflow to an infinity. */
export function parseNumber(text: string): number {
  const value = Number(text);
  // Number also takes blanks, and 0x, 0o and 0b.
  if (!Number.isNaN(value)) return text === '' || (text[0] === '0' && /^0[xob]/i.test(text)) ? NaN : value;
  if (text.length > LONGEST_NUMBER) return NaN;
  const plain = text.replaceAll('\u2212', '-');
  const match = FORTRAN_NUMBER.exec(plain);
  return match ? Number(`${match[1] ?? match[3]}e${match[2] ?? match[4]}`) : Number(plain);
}

const GROUPED = /^[+-]?\d{1,3}(?:[,.'\s]\d{3})+(?:[.,]\d+)?$/;

export function whyNotFinite(text: string): string {
  if (text === '') return 'A cell is empty.';
  if (text.includes(REPLACEMENT)) return `${show(text)} ${NOT_VALID}`;
  if (/^(\.\.\.|…|⋮)$/.test(text))
    return 'The array was printed with "..." in place of some numbers. Save it whole, as numpy.savetxt does.';
  if (/^\*{3}/.test(text)) return 'Fortran printed stars for a number that did not fit its format.';
  if (GROUPED.test(text))
    return `${show(text)} has a mark between its thousands. Save the numbers without one.`;
  return `${show(text)} is not a finite number${/^[+-]?\d*,\d/.test(text) ? '. Use a decimal point' : ''}.`;
}

export function finiteNumber(text: string, complain: Complain): number {
  const value = parseNumber(text);
  if (Number.isFinite(value)) return value;
  throw complain(whyNotFinite(text));
}
