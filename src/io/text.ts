// Text as editors, spreadsheets and Fortran programs save it.
import { show } from '../core/support/wording.js';
import { fileError, type Complain } from './files.js';
import { LONGEST_TEXT } from './limits.js';

const PIECE_BYTES = 1 << 22;
const HEAD_BYTES = 1 << 16;

/** Without a byte-order mark, UTF-16 shows in the zero byte of the first character, which is ASCII in all our formats. */
function encodingOf(path: string, bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if ((a === 0 && b === 0) || (c === 0 && d === 0))
    throw fileError(path, 1, 'This is binary data or UTF-32, not text. Save it as UTF-8.');
  if (a === 0x50 && b === 0x4b && c < 8)
    throw fileError(
      path,
      1,
      'This is a zip archive, such as .xlsx or .npz. Save the data by itself, as text.',
    );
  if ((a === 0xff && b === 0xfe) || b === 0) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || a === 0 ? 'utf-16be' : 'utf-8';
}

function* piecesOf(path: string, bytes: Uint8Array): Generator<string> {
  const decoder = new TextDecoder(encodingOf(path, bytes));
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    yield decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: at + PIECE_BYTES < bytes.length });
  }
}

function joined(path: string, before: string, after: string): string {
  if (before.length + after.length > LONGEST_TEXT)
    throw fileError(path, undefined, 'A line, or a JSON file, can have at most 500 MB.', 'too-large');
  return before + after;
}

export function decode(path: string, bytes: Uint8Array): string {
  let text = '';
  for (const piece of piecesOf(path, bytes)) text = joined(path, text, piece);
  return text;
}

/** The start of a text, by which its format is told. */
export const headOf = (path: string, bytes: Uint8Array): string =>
  decode(path, bytes.subarray(0, HEAD_BYTES));

/** Visits the lines that are not blank, trimmed at the end, with their numbers. Any line ending will do. */
export function eachLine(
  path: string,
  bytes: Uint8Array,
  visit: (line: string, number: number) => void,
): void {
  let number = 0;
  let open = '';
  let afterReturn = false;
  const finish = (line: string): void => {
    // Control-Z ends files from DOS.
    const trimmed = (line.endsWith('\x1a') ? line.slice(0, -1) : line).trimEnd();
    number++;
    if (trimmed !== '') visit(trimmed, number);
  };
  for (const whole of piecesOf(path, bytes)) {
    const piece = afterReturn && whole.startsWith('\n') ? whole.slice(1) : whole;
    const lines = piece.includes('\r') ? piece.split(/\r\n?|\n/) : piece.split('\n');
    afterReturn = whole.endsWith('\r');
    lines[0] = joined(path, open, lines[0]);
    open = lines.pop()!;
    for (const line of lines) finish(line);
  }
  finish(open);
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

export function whyNotFinite(text: string): string {
  if (text === '') return 'A cell is empty.';
  if (/^(\.\.\.|…|⋮)$/.test(text))
    return 'The array was printed with "..." in place of some numbers. Save it whole, as numpy.savetxt does.';
  if (/^\*{3}/.test(text)) return 'Fortran printed stars for a number that did not fit its format.';
  return `${show(text)} is not a finite number${/^[+-]?\d*,\d/.test(text) ? '. Use a decimal point' : ''}.`;
}

export function finiteNumber(text: string, complain: Complain): number {
  const value = parseNumber(text);
  if (Number.isFinite(value)) return value;
  throw complain(whyNotFinite(text));
}

/** The shortest text that reads back as the same double. */
export const formatNumber = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));
