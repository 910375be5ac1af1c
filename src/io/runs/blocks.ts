// A file in blocks of whole lines, so that a large one is never in memory at once.
import { closeSync, openSync, readSync } from 'node:fs';
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { accessing, admitInput, isGzipped, MAX_FILE_BYTES, PIECE_BYTES, readBytes } from '../files/access.js';

export const LINE_FEED = 0x0a;

export interface Block {
  /** Valid until the next block is asked for. */
  bytes: Buffer;
  /** Where it starts in the contents. */
  start: number;
}

/** How many bytes there were. Fewer than the buffer holds only at the end of the file. */
function fill(file: number, buffer: Buffer, start: number): number {
  let filled = 0;
  let count: number;
  do {
    count = readSync(file, buffer, filled, buffer.length - filled, start + filled);
    filled += count;
  } while (count > 0 && filled < buffer.length);
  return filled;
}

const isPlainUtf8 = (head: Buffer): boolean =>
  !isGzipped(head) && (getBOMEncoding(head) ?? 'utf-8') === 'utf-8';

/**
 * There is at least one. The line feed that ends a block also starts the next, where nothing can then pass for a
 * byte-order mark. Pipes, gzip and UTF-16 come as one block.
 */
export function* blocksOf(path: string): Generator<Block> {
  const stats = accessing('read', path, () => admitInput(path));
  if (!stats.isFile() || stats.size < PIECE_BYTES) return yield { bytes: readBytes(path), start: 0 };

  const file = accessing('read', path, () => openSync(path, 'r'));
  try {
    let buffer = Buffer.allocUnsafe(PIECE_BYTES);
    let start = 0;
    for (;;) {
      const filled = accessing('read', path, () => fill(file, buffer, start));
      const bytes = buffer.subarray(0, filled);
      if (start === 0 && !isPlainUtf8(bytes)) return yield { bytes: readBytes(path), start };
      if (filled < buffer.length || filled === MAX_FILE_BYTES) return yield { bytes, start };

      const end = bytes.lastIndexOf(LINE_FEED);
      if (end > 0) {
        yield { bytes: bytes.subarray(0, end + 1), start };
        start += end;
      } else {
        // The line is longer than the buffer.
        buffer = Buffer.allocUnsafe(Math.min(2 * buffer.length, MAX_FILE_BYTES));
      }
    }
  } finally {
    closeSync(file);
  }
}
