// Reading and writing bytes, with errors that name the file and the cause.
import { readFileSync, statSync, writeSync, type Stats } from 'node:fs';
import { extname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { BoxgenError, fieldError, type ErrorCode } from '../../core/support/errors.js';
import { show } from '../../core/support/wording.js';
import { noteInput } from './inputs.js';

/** For a file as stored and as unpacked. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;
export const PIECE_BYTES = 1 << 20;
const MOST_LISTED = 20;

const REASONS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your quota on the disk is used up',
  EFBIG: 'the file would be larger than the system allows',
};

export function fileError(
  path: string,
  line: number | undefined,
  cause: string,
  code: ErrorCode = 'invalid-file',
): BoxgenError {
  return new BoxgenError(code, `${path}${line === undefined ? '' : `:${line}`}: ${cause}`);
}

/** Makes the error for the place in a file that is being read. */
export type Complain = (cause: string, code?: ErrorCode) => BoxgenError;

/** Names from a file as an error message lists them: short, however many and long they are. */
export function listed(names: string[]): string {
  const shown = names.slice(0, MOST_LISTED).map((name) => show(name).slice(1, -1));
  return `${shown.join(', ')}${names.length > MOST_LISTED ? ', ...' : ''}`;
}

/** Where a name stands, or -1. Letter case counts only where it tells x from X. */
export function indexOfName(names: string[], wanted: string): number {
  const exact = names.indexOf(wanted);
  return exact >= 0 ? exact : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
}

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;
export const reasonOf = ({ code = '', message }: NodeJS.ErrnoException): string => REASONS[code] ?? message;

/** For work whose failure is no reason to stop, such as tidying up. */
export function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    // Another process has been quicker, or the file is not ours.
    return undefined;
  }
}

/** Turns the system's errors into ones that name the file and the cause. */
export function accessing<Result>(verb: 'read' | 'write', path: string, work: () => Result): Result {
  if (typeof path !== 'string' || path === '')
    throw fieldError('path', `must be a file name, but is ${show(path)}.`, 'invalid-argument');
  try {
    return work();
  } catch (cause) {
    const error = cause as NodeJS.ErrnoException;
    if (!error.syscall) throw cause;
    throw new BoxgenError('file-access', `Cannot ${verb} ${path}: ${reasonOf(error)}.`, { cause });
  }
}

/** In lower case and without the dot. */
export const extensionOf = (path: string): string => extname(path).slice(1).toLowerCase();

/** The extension of the contents, which a last .gz hides. */
export const innerExtensionOf = (path: string): string => extensionOf(path.replace(/\.gz$/i, ''));

const tooLarge = (path: string): BoxgenError =>
  fileError(path, undefined, 'The contents are larger than the limit of 2 GiB.', 'too-large');

/** Comes before any reading: refuses a file that is too large, and notes the others as inputs. */
export function admitInput(path: string): Stats {
  const stats = statSync(path);
  if (stats.size > MAX_FILE_BYTES) throw tooLarge(path);
  noteInput(path);
  return stats;
}

export const isGzipped = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The contents, unpacked if gzipped. */
export function readBytes(path: string): Buffer {
  const bytes = accessing('read', path, () => {
    admitInput(path);
    return readFileSync(path);
  });
  if (!isGzipped(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES, chunkSize: PIECE_BYTES });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(path);
    throw fileError(path, undefined, `The gzip data is damaged or cut short (${(error as Error).message}).`);
  }
}

/** Takes text or bytes. Text is gathered into large pieces. */
export type Write = (data: string | Uint8Array) => void;

export function writeAll(file: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(file, bytes, done, Math.min(bytes.length - done, 1 << 30));
}
