// Result files: one run to a line, appended as each finishes.
import { closeSync, fdatasyncSync, fstatSync, openSync, statSync, truncateSync } from 'node:fs';
import type { Run } from '../../benchmark/run/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { accessing, writeAll } from '../files/access.js';
import { stringify } from '../formats/json.js';
import { LINE_FEED } from './blocks.js';
import { briefRun, type Needs } from './brief-run.js';
import { eachJsonLine, type Ending } from './json-lines.js';
import { runParser } from './parse-run.js';

/** A written line survives any kill. Waiting for the disk guards only against the machine going down, and is slow. */
const SYNC_MS = 1000;

/** The runs in a result file. A last line that was cut short is passed over. */
export function readRuns(path: string): Run[] {
  const runs: Run[] = [];
  const parse = runParser(path, false);
  eachJsonLine(path, (value, line) => runs.push(parse(value, line)));
  return runs;
}

/** As `readRuns`, for analysis: the runs share their equal parts, and have traces in place of histories. */
export function readBriefRuns(path: string, needs?: Needs): Ending & { runs: Run[] } {
  const runs: Run[] = [];
  const parse = runParser(path, true);
  const ending = eachJsonLine(path, (value, line) => runs.push(briefRun(parse(value, line), needs)));
  return { ...ending, runs };
}

/** @param places in the file's list of runs */
function wholeRunsAt(path: string, places: number[]): Run[] {
  const runs: Run[] = [];
  const parse = runParser(path, false);
  let place = 0;
  eachJsonLine(path, (value, line) => {
    const k = places.indexOf(place++);
    if (k >= 0) runs[k] = parse(value, line);
  });
  return runs;
}

export interface RunLog {
  /** As `readBriefRuns` gives them. */
  earlier: Run[];
  append(run: Run): void;
  /** Writes some of the earlier runs again, with their histories. */
  restate(runs: Run[]): void;
  close(): void;
}

/** Drops a torn last line. Returns what must come before the next run. */
function prepareEnd(path: string, { lastBlock: { bytes, start }, isTorn }: Ending): string {
  const size = start + bytes.length;
  if (size > 0 && (size !== statSync(path).size || bytes.includes(0))) {
    throw new BoxgenError(
      'invalid-file',
      `${path} is gzipped or in UTF-16, so runs cannot be added to it. Save it as plain UTF-8, or name a new file.`,
    );
  }
  const kept = isTorn ? bytes.lastIndexOf(LINE_FEED) + 1 : bytes.length;
  // By its path, since Windows cannot shorten a file that is open for appending.
  if (kept < bytes.length) accessing('write', path, () => truncateSync(path, start + kept));
  return kept > 0 && bytes[kept - 1] !== LINE_FEED ? '\n' : '';
}

/** Opens a result file to go on with, creating it if need be. */
export function openRunLog(path: string): RunLog {
  // A device holds no runs, and reading one may never end.
  const isFile = accessing('read', path, () => statSync(path, { throwIfNoEntry: false })?.isFile());
  const contents = isFile ? readBriefRuns(path) : undefined;
  const earlier = contents?.runs ?? [];
  let separator = contents ? prepareEnd(path, contents) : '';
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
  const append = (run: Run): void => {
    if (syncError) throw syncError;
    accessing('write', path, () => writeAll(file, Buffer.from(`${separator}${stringify(run)}\n`)));
    separator = '';
    timer ??= setTimeout(sync, SYNC_MS);
  };
  return {
    earlier,
    append,
    restate(runs) {
      if (runs.length === 0) return;
      const places = runs.map((run) => earlier.indexOf(run));
      for (const run of wholeRunsAt(path, places)) append(run);
    },
    close() {
      if (timer) sync();
      closeSync(file);
      if (syncError) throw syncError;
    },
  };
}
