// A solver's version is a hash of its files. Paths are left out, so that copies on other machines agree.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { isProgram } from './solver-files.js';

const DIGITS = 16;
const CHUNK_BYTES = 1 << 20;

function hashOfFile(path: string): string {
  const hash = createHash('sha256');
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (let count = readSync(file, chunk); count > 0; count = readSync(file, chunk))
      hash.update(chunk.subarray(0, count));
    return hash.digest('hex');
  } catch {
    return 'unreadable';
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Changes whenever the contents may have, and is far cheaper than a hash. */
function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.ctimeMs} ${stats?.mtimeMs} ${stats?.size}`;
}

const hashOfParts = (parts: string[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, DIGITS);

export interface SolverFiles {
  paths: Set<string>;
  /** Those that it is known to use. Of the others it only holds the name, and so may be their writer. */
  sure: Set<string>;
}

export const exactly = (...paths: string[]): SolverFiles => ({ paths: new Set(paths), sure: new Set(paths) });

export class SolverVersion {
  private readonly parts: string[];
  private readonly files: {
    path: string;
    stamp: string;
    hash: string;
    isProgram: boolean;
    isSure: boolean;
  }[];
  hash: string;

  /** @param description whatever else decides what is run, such as a command's text */
  constructor(description: string, { paths, sure }: SolverFiles = exactly()) {
    this.files = [...paths].map((path) => ({
      path,
      stamp: stampOf(path),
      hash: hashOfFile(path),
      isProgram: isProgram(path),
      isSure: sure.has(path),
    }));
    this.parts = [description, ...this.files.map(({ hash }) => hash)];
    this.hash = hashOfParts(this.parts);
  }

  /**
   * The files that no longer hold what was hashed. Each change is reported once.
   * Once code has changed, the hash is one that no files have, so undoing the change brings no runs back.
   */
  newChanges(): { path: string; isProgram: boolean; isSure: boolean }[] {
    const changed = this.files.filter((file) => {
      const stamp = stampOf(file.path);
      if (stamp === file.stamp) return false;
      file.stamp = stamp;
      return hashOfFile(file.path) !== file.hash;
    });
    if (changed.some((file) => file.isProgram)) this.hash = hashOfParts([...this.parts, 'changed']);
    return changed;
  }
}
