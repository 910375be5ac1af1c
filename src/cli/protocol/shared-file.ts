// A file in memory that never has a name. The client maps it, and vectors pass through it instead of the pipe.
// Node cannot map a file, so the server reads and writes at offsets, straight to and from a problem's vectors.
import { closeSync, constants, ftruncateSync, openSync, readSync, statfsSync, writeSync } from 'node:fs';
import { bytesOf, lengthOf } from './frames.js';
import { refusal } from './requests.js';

const FOLDER = '/dev/shm';
/** Linux's O_TMPFILE, which Node does not list. With O_EXCL, the file cannot be given a name later. */
const NAMELESS = 0o20000000 | constants.O_DIRECTORY | constants.O_EXCL;
const OWNER_ONLY = 0o600;
/** A reply counts its bytes in a u32. */
const LARGEST_FILE = 2 ** 32 - 1;
/** Node counts the bytes of one read or write in an i32. */
const LARGEST_PORTION = 1 << 30;
const ZEROS_AT_ONCE = 1 << 18;
const HUGE_PAGE = 1 << 21;

/** A client can have whole huge pages joined, which makes reads and writes here about three times as fast. */
function sizeFor(bytes: number): number {
  return bytes < HUGE_PAGE / 4 ? bytes : Math.ceil(bytes / HUGE_PAGE) * HUGE_PAGE;
}

/** Leaves half of the free room to other programs, which may crash if there is none. */
function checkRoom(bytes: number): void {
  const { bavail, bsize } = statfsSync(FOLDER);
  if (bytes > (bavail * bsize) / 2) throw new Error(`${FOLDER} has too little room for ${bytes} bytes`);
}

export class SharedFile {
  /** The file starts with this, by which a client knows that it has opened the right one. */
  private readonly token = crypto.randomUUID();
  private readonly descriptor: number;
  /** It never shrinks below what was offered, so a client's map stays whole. */
  private size = 0;

  /** Throws a refusal if the system has no such files, or no room. */
  static create(leastBytes: number): SharedFile {
    const bytes = sizeFor(leastBytes);
    let file: SharedFile | undefined;
    try {
      if (process.platform !== 'linux') throw new Error('it needs Linux');
      if (process.env.BOXGEN_SHARED_MEMORY === 'off') throw new Error('BOXGEN_SHARED_MEMORY is off');
      checkRoom(bytes);
      file = new SharedFile();
      file.fill(bytes);
      return file;
    } catch (error) {
      file?.close();
      throw refusal(`There is no shared memory: ${(error as Error).message}.`);
    }
  }

  private constructor() {
    this.descriptor = openSync(FOLDER, NAMELESS | constants.O_RDWR, OWNER_ONLY);
  }

  /** The reply to Share. */
  get offer(): object {
    return { path: `/proc/${process.pid}/fd/${this.descriptor}`, bytes: this.size, token: this.token };
  }

  /** A client shows that its writes arrive here by overwriting the token with zeros. */
  isTokenErased(): boolean {
    const start = new Uint8Array(this.token.length);
    this.read(start, 0);
    return start.every((byte) => byte === 0);
  }

  read(target: Uint8Array, position: number): void {
    for (let at = 0; at < target.length;) {
      const portion = Math.min(target.length - at, LARGEST_PORTION);
      const received = readSync(this.descriptor, target, at, portion, position + at);
      if (received === 0) throw refusal('The shared file is too short for this problem. Send Share again.');
      at += received;
    }
  }

  /** Puts the arrays at the start, one after another. The file grows for them. False if it cannot. */
  store(arrays: ArrayBufferView[]): boolean {
    const length = lengthOf(arrays);
    if (length > LARGEST_FILE) return false;
    try {
      if (length > this.size) checkRoom(length - this.size);
      let position = 0;
      for (const array of arrays) {
        this.write(bytesOf(array), position);
        position += array.byteLength;
      }
      this.size = Math.max(this.size, length);
      return true;
    } catch {
      // Gives back the room that a partial write took.
      ftruncateSync(this.descriptor, this.size);
      return false;
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** Writes every page. A hole that the system could not fill later would end the client with SIGBUS. */
  private fill(bytes: number): void {
    const zeros = new Uint8Array(Math.min(bytes, ZEROS_AT_ONCE));
    for (let at = 0; at < bytes; at += zeros.length) this.write(zeros.subarray(0, bytes - at), at);
    this.write(Buffer.from(this.token), 0);
    this.size = Math.max(bytes, this.token.length);
  }

  private write(source: Uint8Array, position: number): void {
    for (let at = 0; at < source.length;) {
      const portion = Math.min(source.length - at, LARGEST_PORTION);
      at += writeSync(this.descriptor, source, at, portion, position + at);
    }
  }
}
