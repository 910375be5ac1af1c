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

interface HashedFile {
  path: string;
  stamp: string;
  hash: string;
  isProgram: boolean;
  isSure: boolean;
}

export class SolverVersion {
  private readonly files: HashedFile[];
  private readonly firstHash: string;
  private hasChanged = false;

  /** @param description whatever else decides what is run, such as a command's text */
  constructor(description: string, { paths, sure }: SolverFiles = exactly()) {
    this.files = [...paths].map((path) => ({
      path,
      stamp: stampOf(path),
      hash: hashOfFile(path),
      isProgram: isProgram(path),
      isSure: sure.has(path),
    }));
    this.firstHash = hashOfParts([description, ...this.files.map(({ hash }) => hash)]);
  }

  /** Once code has changed, this is one that no files have, so undoing the change brings no runs back. */
  get hash(): string {
    return this.hasChanged ? hashOfParts([this.firstHash, 'changed']) : this.firstHash;
  }

  /** The files that no longer hold what was hashed. Each change is reported once. */
  newChanges(): HashedFile[] {
    const changed = this.files.filter((file) => {
      const stamp = stampOf(file.path);
      if (stamp === file.stamp) return false;
      file.stamp = stamp;
      return hashOfFile(file.path) !== file.hash;
    });
    this.hasChanged ||= changed.some((file) => file.isProgram);
    return changed;
  }
}
