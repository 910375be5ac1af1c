// The files that a command has read, so that it writes over none of them.
import { realpathSync, statSync } from 'node:fs';

/** By their identities. Undefined in a user's program, which may do with its files as it likes. */
let inputs: Map<string, string> | undefined;

/** The same for every spelling of a path, and through every link. Undefined if there is no such file. */
export function identityOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  // Some network drives number no files.
  return stats.ino === 0n ? realpathSync.native(path) : `${stats.dev} ${stats.ino}`;
}

export function startNotingInputs(): void {
  inputs = new Map();
}

export function noteInput(path: string): void {
  const identity = inputs && identityOf(path);
  if (identity) inputs!.set(identity, path);
}

/** The path by which this file was read, if it was. */
export const readAs = (path: string): string | undefined => inputs?.get(identityOf(path) ?? '');
