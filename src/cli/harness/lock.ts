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

function isHeld(lock: string, { pid, host }: Holder): boolean {
  if (host === hostname() && pid !== undefined) return isAlive(pid);
  const touched = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - touched < ABANDONED_MS;
}

/** False if the folder takes no new file. Opening the result file then reports the cause, if it matters. */
function acquire(lock: string, path: string): boolean {
  for (let isLastTry = false; ; isLastTry = true) {
    try {
      writeFileSync(lock, JSON.stringify({ pid: process.pid, host: hostname() }), { flag: 'wx' });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') return false;
    }

    const holder = holderOf(lock);
    if (isLastTry || isHeld(lock, holder)) {
      const who = holder.pid === undefined ? '' : ` (process ${holder.pid} on ${holder.host})`;
      throw new BoxgenError(
        'file-access',
        `Another bench${who} is writing to ${path}. Wait for it, or give --out another file; ` +
          `"boxgen report" merges files. If no bench is running, delete ${lock}.`,
      );
    }
    quietly(() => rmSync(lock));
  }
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
  if (!acquire(lock, path)) return () => undefined;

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
