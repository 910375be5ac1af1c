// Who is writing a file. Each writer has an entry in the folder FILE.boxgen-lock, whose name says which process it is.
// So an entry is never half made, and whoever finds one of a killed process can delete it without harm to another.
import { createHash, randomUUID } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { codeOf, quietly } from './access.js';

const SUFFIX = '.boxgen-lock';
/** With the suffix, a longer name could pass what file systems allow. */
const LONGEST_NAME_BYTES = 200;
/** A process on another machine cannot be looked for, so its entry must have been touched within this time. */
export const ABANDONED_MS = 60_000;
const MOST_TRIES = 10;

export interface Claim {
  /** An empty file, which the writer may fill and rename. */
  entry: string;
  release(): void;
}

export interface Claimant {
  entry: string;
  pid: number;
  host: string;
}

const held = new Set<string>();
const sweptFolders = new Set<string>();
const thisHost = (): string => encodeURIComponent(hostname());

/** One path for the file, through whatever links this one goes, and even if the file is yet to be made. */
export function targetOf(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  const folder = dirname(path);
  return join(existsSync(folder) ? realpathSync(folder) : folder, basename(path));
}

/** What a writer of this file must claim. Hard links share no path, so they meet under the number of their file. */
export function targetsOf(path: string): string[] {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!stats || stats.nlink < 2) return [targetOf(path)];
  return [targetOf(path), join(tmpdir(), `boxgen-${stats.dev}-${stats.ino}`)];
}

function lockFolderOf(target: string): string {
  const name = basename(target);
  const fits = Buffer.byteLength(name) <= LONGEST_NAME_BYTES;
  return join(dirname(target), (fits ? name : createHash('sha256').update(name).digest('hex')) + SUFFIX);
}

function claimantsIn(folder: string): Claimant[] {
  return readdirSync(folder).flatMap((name) => {
    const [, pid, host] = /^(\d+)-\w+@(.*)$/.exec(name) ?? [];
    return pid ? [{ entry: join(folder, name), pid: Number(pid), host }] : [];
  });
}

/** For a process of this machine. In a container, a killed one may well have had this one's number. */
function hasEnded({ entry, pid }: Claimant): boolean {
  if (pid === process.pid) return !held.has(basename(entry));
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'EPERM';
  }
}

function isAbandoned(claimant: Claimant): boolean {
  if (claimant.host === thisHost()) return hasEnded(claimant);
  const touched = statSync(claimant.entry, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - touched >= ABANDONED_MS;
}

/** Deletes the entries of killed processes, and returns the others. */
function liveClaimantsIn(folder: string): Claimant[] {
  const all = claimantsIn(folder);
  const abandoned = all.filter(isAbandoned);
  for (const { entry } of abandoned) quietly(() => rmSync(entry));
  return all.filter((claimant) => !abandoned.includes(claimant));
}

function tidy(folder: string): void {
  quietly(() => liveClaimantsIn(folder));
  // This fails while anybody has an entry.
  quietly(() => rmdirSync(folder));
}

/** What a killed write has left goes with the next write beside it. Once is enough, since a folder may be large. */
function sweep(parent: string): void {
  if (sweptFolders.has(parent)) return;
  sweptFolders.add(parent);
  const names = quietly(() => readdirSync(parent)) ?? [];
  for (const name of names) if (name.endsWith(SUFFIX)) tidy(join(parent, name));
}

function createEntry(folder: string, entry: string): void {
  for (let tries = 1; ; tries++) {
    try {
      if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
        rmSync(folder, { force: true });
        mkdirSync(folder);
      }
      return writeFileSync(entry, '', { flag: 'wx' });
    } catch (error) {
      // Another process may make or remove the folder at any moment.
      if (tries === MOST_TRIES) throw error;
    }
  }
}

/** Throws the system's error if the entry cannot be made, and then leaves nothing behind. */
export function claim(target: string): Claim {
  const folder = lockFolderOf(target);
  const name = `${process.pid}-${randomUUID().slice(0, 8)}@${thisHost()}`;
  const entry = join(folder, name);
  function release(): void {
    held.delete(name);
    quietly(() => rmSync(entry));
    tidy(folder);
  }

  sweep(dirname(target));
  held.add(name);
  try {
    createEntry(folder, entry);
  } catch (error) {
    release();
    throw error;
  }
  return { entry, release };
}

/** The other processes that are writing the same file. */
export const rivalsOf = ({ entry }: Claim): Claimant[] =>
  liveClaimantsIn(dirname(entry)).filter((claimant) => !held.has(basename(claimant.entry)));
