// Keeps a second bench off a result file, where it would repeat runs and could cut off a line still being written.
import { existsSync, readFileSync, realpathSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { BoxgenError } from '../../core/support/errors.js';
import { isFile } from './solver-files.js';

/** A process on another machine cannot be looked for, so the holder keeps touching its lock. */
const TOUCH_MS = 10_000;
const ABANDONED_MS = 60_000;

interface Holder {
  pid?: number;
  host?: string;
}

function isAlive(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function holderOf(lock: string): Holder {
  try {
    return (JSON.parse(readFileSync(lock, 'utf8')) as Holder | null) ?? {};
  } catch {
    // The lock is just being written, or has just gone.
    return {};
  }
}

/** Whether the lock is there, and its holder is not. */
function isStale(lock: string): boolean {
  const { pid, host } = holderOf(lock);
  // The holder may have ended in good order just now, and the lock may already be the next one's.
  if (host === hostname() && pid !== undefined) return !isAlive(pid) && holderOf(lock).pid === pid;
  const touched = statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
  return touched !== undefined && Date.now() - touched >= ABANDONED_MS;
}

/** `impossible` is for a folder that takes no new file. */
type Outcome = 'acquired' | 'held' | 'impossible';

function create(lock: string): Outcome {
  try {
    writeFileSync(lock, JSON.stringify({ pid: process.pid, host: hostname() }), { flag: 'wx' });
    return 'acquired';
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EEXIST' ? 'held' : 'impossible';
  }
}

/**
 * Of two benches that find the same stale lock, the slower could delete the one that the quicker has put in its place.
 * So deleting takes a lock of its own, and a second look.
 */
function removeStale(lock: string): void {
  const takeover = `${lock}.takeover`;
  if (acquire(takeover) !== 'acquired') return;
  if (isStale(lock)) quietly(() => rmSync(lock));
  quietly(() => rmSync(takeover));
}

function acquire(lock: string): Outcome {
  const outcome = create(lock);
  if (outcome !== 'held') return outcome;
  if (isStale(lock)) removeStale(lock);
  return create(lock);
}

function refusal(lock: string, path: string): BoxgenError {
  const { pid, host } = holderOf(lock);
  const who = pid === undefined ? '' : ` (process ${pid} on ${host})`;
  return new BoxgenError(
    'file-access',
    `Another bench${who} is writing to ${path}. Wait for it, or give --out another file; ` +
      `"boxgen report" merges files. If no bench is running, delete ${lock}.`,
  );
}

/** Trouble with the lock is no reason to lose a campaign. */
function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // Someone has deleted it, or it is not ours to delete.
  }
}

/** Returns what releases the lock. One that a killed bench has left is taken over. */
export function lockResultFile(path: string): () => void {
  const exists = existsSync(path);
  // A device such as /dev/null keeps no runs to protect.
  if (exists && !isFile(path)) return () => undefined;
  const lock = `${exists ? realpathSync(path) : path}.boxgen-lock`;
  const outcome = acquire(lock);
  if (outcome === 'held') throw refusal(lock, path);
  // Opening the result file then reports the cause, if it matters.
  if (outcome === 'impossible') return () => undefined;

  const touch = (): void => utimesSync(lock, new Date(), new Date());
  const timer = setInterval(() => quietly(touch), TOUCH_MS).unref();
  const release = (): void => {
    clearInterval(timer);
    process.off('exit', release);
    if (holderOf(lock).pid === process.pid) quietly(() => rmSync(lock));
  };
  process.on('exit', release);
  return release;
}
