import { fstatSync } from 'node:fs';
import { reasonOf, writeAll } from '../../io/files/access.js';
import { stringify } from '../../io/formats/json.js';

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
