// Result files: one run to a line, appended as each finishes.
import { isUtf8 } from 'node:buffer';
import { closeSync, existsSync, fdatasyncSync, fstatSync, openSync, statSync, truncateSync } from 'node:fs';
import * as v from 'valibot';
import { EVALUATION_KINDS, OUTCOMES, type Run } from '../../benchmark/run/types.js';
import { parseSpec } from '../../core/spec/parse.js';
import { BoxgenError } from '../../core/support/errors.js';
import { choice, isObject, validate, wholeNumber } from '../../core/support/validate.js';
import { accessing, fileError, readBytes, writeAll } from '../files/access.js';
import { jsonExcess } from '../formats/json-size.js';
import { stringify } from '../formats/json.js';
import { eachLine } from '../text/text.js';
import { migrated, type StoredRun } from './migrate-run.js';

/** How every line that boxgen writes begins. */
const OPENING = '{"version":1,"packageVersion":';

/** A written line survives any kill. Waiting for the disk guards only against the machine going down, and is slow. */
const SYNC_MS = 1000;

// JSON has no infinities, so they are stored as strings.
const number = v.union(
  [v.number(), v.pipe(v.picklist(['Infinity', '-Infinity', 'NaN']), v.transform(Number))],
  'a number',
);
const numbers = (keys: readonly string[]): Record<string, typeof number> =>
  Object.fromEntries(keys.map((key) => [key, number]));
// Loose, so that fields which a later boxgen adds to version 1 are kept.
const record = (entries: v.ObjectEntries): v.GenericSchema => v.looseObject(entries, 'an object');
const text = v.string('text');

const runSchema = record({
  version: v.literal(1, '1'),
  rulesVersion: v.optional(wholeNumber(0)),
  solver: text,
  options: v.optional(v.custom(isObject, 'an object')),
  solverVersion: v.optional(text),
  solverSoftware: v.optional(text),
  solverArgument: v.optional(text),
  threads: v.optional(v.record(text, text, 'an object')),
  stack: v.optional(text),
  explanation: v.optional(text),
  spec: record({ base: v.union([text, record({})], 'a base'), n: wholeNumber(1) }),
  budget: record(numbers(['evaluations', 'seconds'])),
  tolerances: v.record(text, number, 'an object'),
  outcome: choice(OUTCOMES),
  message: v.nullable(text),
  claimedSuccess: v.nullable(v.boolean('true or false')),
  verdict: v.nullable(
    record(numbers(['value', 'projectedGradientNorm', 'valueGap', 'distance', 'infeasibility'])),
  ),
  measures: v.nullable(
    record({
      evaluations: record(numbers([...EVALUATION_KINDS, 'total'])),
      seconds: record(numbers(['solver', 'evaluation'])),
      callsOutsideBox: number,
      identifiedFrom: v.nullable(number),
      reached: v.record(text, v.nullable(number), 'an object'),
      history: v.array(record(numbers(['evaluation', 'gap', 'misidentified'])), 'an array'),
    }),
  ),
});

function parseRun(path: string, line: number, value: unknown): Run {
  if (isObject(value) && typeof value.version === 'number' && value.version > 1) {
    throw fileError(
      path,
      line,
      `This run has version ${value.version}, but this boxgen reads version 1. Upgrade boxgen.`,
      'unsupported-version',
    );
  }
  try {
    const run = validate<StoredRun>(runSchema, value, 'run', 'invalid-file');
    const { spec } = value as Run;
    parseSpec(spec);
    return migrated({ ...run, spec });
  } catch (error) {
    throw fileError(path, line, `This is not a run of "boxgen bench": ${(error as Error).message}`);
  }
}

function parseRuns(path: string, bytes: Buffer): { runs: Run[]; torn?: string } {
  const runs: Run[] = [];
  let broken: { line: number; text: string } | undefined;
  let isUnicode: boolean | undefined;
  const complain = ({ line }: { line: number }): Error =>
    fileError(path, line, 'This line is not valid JSON. A result file has one run on each line.');
  eachLine(path, bytes, (given, line) => {
    if (broken) throw complain(broken);
    const excess = jsonExcess(given);
    if (excess) throw fileError(path, line, excess);

    let value: unknown;
    try {
      // Joining files leaves their byte-order marks at the starts of lines, and trim takes those too.
      value = JSON.parse(given.trim());
    } catch {
      broken = { line, text: given };
      return;
    }
    if (
      given.includes('\ufffd') &&
      !(isUnicode ??= bytes.includes(0) || isUtf8(bytes.subarray(0, bytes.lastIndexOf('\n') + 1)))
    ) {
      throw fileError(path, line, 'This line is not valid UTF-8. Save the file as UTF-8.');
    }
    runs.push(parseRun(path, line, value));
  });
  // A kill can cut the last line short. Anything else is not ours to drop.
  const unfinished = !bytes.subarray(-2).includes('\n');
  if (broken && !(unfinished && (OPENING.startsWith(broken.text) || broken.text.startsWith(OPENING))))
    throw complain(broken);
  return { runs, torn: broken?.text };
}

/** The runs in a result file. A last line that was cut short is passed over. */
export function readRuns(path: string): Run[] {
  return parseRuns(path, readBytes(path)).runs;
}

export interface RunLog {
  earlier: Run[];
  append(run: Run): void;
  close(): void;
}

/** Opens a result file to go on with, creating it if need be. */
export function openRunLog(path: string): RunLog {
  const bytes = existsSync(path) ? readBytes(path) : Buffer.alloc(0);
  const { runs, torn } = parseRuns(path, bytes);
  if (bytes.length > 0 && (bytes.length !== statSync(path).size || bytes.includes(0))) {
    throw new BoxgenError(
      'invalid-file',
      `${path} is gzipped or in UTF-16, so runs cannot be added to it. Save it as plain UTF-8, or name a new file.`,
    );
  }
  const kept = torn === undefined ? bytes.length : bytes.lastIndexOf('\n') + 1;
  let separator = kept > 0 && bytes[kept - 1] !== 0x0a ? '\n' : '';
  // By its path, since Windows cannot shorten a file that is open for appending.
  if (kept < bytes.length) accessing('write', path, () => truncateSync(path, kept));
  const file = accessing('write', path, () => openSync(path, 'a'));

  let timer: ReturnType<typeof setTimeout> | undefined;
  let syncError: Error | undefined;
  const sync = (): void => {
    clearTimeout(timer);
    timer = undefined;
    try {
      // A device such as /dev/null has nothing to wait for.
      if (fstatSync(file).isFile()) accessing('write', path, () => fdatasyncSync(file));
    } catch (error) {
      syncError = error as Error;
    }
  };
  return {
    earlier: runs,
    append(run) {
      if (syncError) throw syncError;
      accessing('write', path, () => writeAll(file, Buffer.from(`${separator}${stringify(run)}\n`)));
      separator = '';
      timer ??= setTimeout(sync, SYNC_MS);
    },
    close() {
      if (timer) sync();
      closeSync(file);
      if (syncError) throw syncError;
    },
  };
}
