// The kinds of file that a solver is made of.
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';

export const MODULE_EXTENSION = /\.[cm]?[jt]s$/i;
export const SCRIPT_EXTENSION = /\.(py|jl|r|m|sh|bat|cmd|ps1)$/i;
const COMPILED_EXTENSION = /\.(wasm|jar|exe|so(\.\d+)*|dylib|dll|pyd|node)$/i;
const CODE_EXTENSIONS = [MODULE_EXTENSION, SCRIPT_EXTENSION, COMPILED_EXTENSION];
/** The first bytes of a script, and of a binary for Linux or macOS. */
const SIGNATURE = /^(2321|7f454c46|cffaedfe|cafebabe)/;

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // A command is often no possible path at all: too long, for one.
    return false;
  }
}

function firstBytes(path: string): string {
  const bytes = Buffer.alloc(4);
  try {
    const file = openSync(path, 'r');
    readSync(file, bytes);
    closeSync(file);
  } catch {
    // What cannot be read has no signature.
  }
  return bytes.toString('hex');
}

/** Code, as against data, which a solver may well write itself. Permissions do not tell, as some disks make all files executable. */
export function isProgram(path: string): boolean {
  if (!isFile(path)) return false;
  return CODE_EXTENSIONS.some((kind) => kind.test(path)) || SIGNATURE.test(firstBytes(path));
}

/** These differ between machines that run the same solver. */
export const isOfTheSystem = (path: string): boolean => /^\/(usr\/)?(s?bin|lib\d*)\//.test(path);

export function bytesOf(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch {
    // Loading the solver reports this better.
    return Buffer.alloc(0);
  }
}
