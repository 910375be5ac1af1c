import { fstatSync } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import { fieldError } from '../core/support/errors.js';
import { show } from '../core/support/wording.js';
import { extensionOf, reasonOf, writeAll } from '../io/files.js';
import { stringify } from '../io/json.js';
import { parseNumber } from '../io/text.js';
import type { Cell, Table } from './report/tables.js';

export const JSON_OPTION = ['--json', 'print JSON instead of text'] as const;

/** Names and messages come from users and solvers, and must not steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '?');

export const BAD_INPUT = 2;
const STANDARD_OUTPUT = 1;

/** Nothing more is printed to the stream that failed, since that would fail in turn. */
function endOnFailedOutput(error: NodeJS.ErrnoException): never {
  // A reader such as `head` may close the pipe early. The results are printed last, so their status stands.
  if (error.code === 'EPIPE') process.exit();
  note(`error: Cannot write to standard output: ${reasonOf(error)}.`);
  process.exit(BAD_INPUT);
}

export function exitOnFailedPrinting(): void {
  process.stdout.on('error', endOnFailedOutput);
  process.stderr.on('error', () => process.exit(BAD_INPUT));
}

function printLine(text: string): void {
  if (!fstatSync(STANDARD_OUTPUT).isFile()) return void process.stdout.write(`${text}\n`);
  // Node's own stream does not notice when a file takes only a part.
  try {
    writeAll(STANDARD_OUTPUT, Buffer.from(`${text}\n`));
  } catch (error) {
    endOnFailedOutput(error as NodeJS.ErrnoException);
  }
}

export const printText = (text: string): void => printLine(printable(text));

/** For text that is JSON already. */
export const printJson = printLine;

export function print(asJson: boolean | undefined, data: unknown, text: () => string): void {
  if (asJson) printJson(stringify(data, 2));
  else printText(text());
}

/** Beside the output, so that it does not disturb a pipe. */
export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function formatTable({ head, rows }: Table): string {
  const text = (cell: Cell): string => {
    if (typeof cell === 'boolean') return cell ? 'yes' : '';
    return String(cell ?? '-').replaceAll('\n', ' ');
  };
  const widths = head.map((name, k) =>
    rows.reduce((width, row) => Math.max(width, text(row[k]).length), name.length),
  );
  const numeric = head.map(
    (_, k) =>
      rows.some((row) => typeof row[k] === 'number') && rows.every((row) => typeof row[k] !== 'string'),
  );
  return [head, ...rows]
    .map((row) =>
      row
        .map((cell, k) => text(cell)[numeric[k] ? 'padStart' : 'padEnd'](widths[k]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function formatFacts(facts: [name: string, value: string | number][]): string {
  const width = Math.max(...facts.map(([name]) => name.length));
  return facts.map(([name, value]) => `${name.padEnd(width)}  ${value}`).join('\n');
}

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;

/** An option's number. 1e6 and 1_000_000 will do. */
export function toNumber(text: string): number {
  const value = parseNumber(text.trim().replaceAll('_', ''));
  if (Number.isNaN(value)) throw new InvalidArgumentError('It must be a number.');
  return value;
}

export function toThreads(text: string): number | 'auto' {
  if (text === 'auto') return text;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 1 or more, or auto.');
}

export function toCount(text: string): number {
  const value = toNumber(text);
  if (!Number.isInteger(value) || value < 1)
    throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return value;
}

/** For an option that may be given several times. */
export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** This also keeps a slip of the hand from overwriting a result file. */
export function checkExtension(option: string, path: string | undefined, allowed: string[]): void {
  if (path === undefined || allowed.includes(extensionOf(path))) return;
  const kinds = allowed.filter((extension) => extension !== 'htm').map((extension) => `.${extension}`);
  throw fieldError(
    option,
    `must name a ${kinds.join(' or ')} file, but is ${show(path)}.`,
    'invalid-argument',
  );
}

const SIGNAL_STATUSES = { SIGINT: 130, SIGTERM: 143 };

/** Leaving by process.exit lets a pool kill its workers at once. */
export function exitOnSignals(beforeExit: () => void): void {
  for (const [signal, status] of Object.entries(SIGNAL_STATUSES))
    process.once(signal, () => {
      try {
        beforeExit();
      } catch (error) {
        note(`error: ${(error as Error).message}`);
        process.exit(BAD_INPUT);
      }
      process.exit(status);
    });
}
