// The frames of the binary protocol in docs/protocol.md: a code, a length in bytes, and that many bytes.
import { BoxgenError } from '../../core/support/errors.js';
import { show } from '../../core/support/wording.js';

const HEADER_BYTES = 8;
/** Codes are small, and text read as a code is not. */
const LARGEST_CODE = 255;
/** One write is fastest, but cannot take 2 GiB. Longer replies go part by part. */
const LONGEST_WRITE = 1 << 28;

export interface Frame {
  code: number;
  payload: Buffer;
}

export interface Reply {
  code: number;
  parts: ArrayBufferView[];
}

function notAFrame(bytes: Buffer): BoxgenError {
  const start = show(bytes.toString('latin1', 0, 40).replace(/[^ -~]/g, '.'));
  return new BoxgenError(
    'invalid-argument',
    `Expected a frame of the boxgen protocol, but got ${start}. Other output belongs on standard error.`,
  );
}

/** Cuts a stream of bytes into frames. A payload may be a part of the chunk that it came in. */
export class FrameReader {
  private readonly header = Buffer.alloc(HEADER_BYTES);
  private readonly longest: (code: number) => number;
  private target: Buffer = this.header;
  private filled = 0;

  /** @param longest the most bytes that the payload of a request may have */
  constructor(longest: (code: number) => number) {
    this.longest = longest;
  }

  get midFrame(): boolean {
    return this.filled > 0 || this.target !== this.header;
  }

  *read(chunk: Buffer): Generator<Frame> {
    for (let at = 0; at < chunk.length || this.filled === this.target.length;) {
      const copied = chunk.copy(this.target, this.filled, at);
      at += copied;
      this.filled += copied;
      if (this.target === this.header && this.filled >= 4 && this.header.readUInt32LE(0) > LARGEST_CODE)
        throw notAFrame(chunk.subarray(at - copied));
      if (this.filled < this.target.length) return;
      this.filled = 0;
      if (this.target === this.header) {
        const length = this.header.readUInt32LE(4);
        const longest = this.longest(this.header.readUInt32LE(0));
        if (length > longest)
          throw new BoxgenError(
            'too-large',
            `A frame announces ${length} bytes, but no request here needs more than ${longest}.`,
          );
        if (at + length > chunk.length) {
          this.target = Buffer.allocUnsafeSlow(length);
          continue;
        }
        // Most frames come whole, and need no copy.
        at += length;
        yield { code: this.header.readUInt32LE(0), payload: chunk.subarray(at - length, at) };
      } else {
        const payload = this.target;
        this.target = this.header;
        yield { code: this.header.readUInt32LE(0), payload };
      }
    }
  }
}

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** In bytes. */
export const lengthOf = (views: ArrayBufferView[]): number =>
  views.reduce((sum, view) => sum + view.byteLength, 0);

/** The frame, in one buffer unless it is very long. It is a copy, so the reply's arrays can be used again at once. */
export function encode({ code, parts }: Reply): Buffer[] {
  const length = lengthOf(parts);
  const isWhole = length <= LONGEST_WRITE;
  const frame = Buffer.allocUnsafe(HEADER_BYTES + (isWhole ? length : 0));
  frame.writeUInt32LE(code, 0);
  frame.writeUInt32LE(length, 4);
  if (!isWhole) return [frame, ...parts.map((part) => Buffer.from(bytesOf(part)))];

  let at = HEADER_BYTES;
  for (const part of parts) {
    frame.set(bytesOf(part), at);
    at += part.byteLength;
  }
  return [frame];
}
