// Serves over standard input and output by waiting in read(). A turn of the event loop costs more than a small
// evaluation, and `boxgen serve` has nothing else to wait for.
import { readSync, writeSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BoxgenError } from '../../core/support/errors.js';
import { codeOf } from '../../io/files/access.js';
import type { Conversation } from './conversation.js';
import { encode, type Reply } from './frames.js';
import { Request } from './requests.js';
import { serve } from './server.js';

const INPUT = 0;
const OUTPUT = 1;
const CHUNK_BYTES = 1 << 18;
/** The event loop still has work now and then: it frees old problems, and hears of threads that have ended. */
const REQUESTS_PER_TURN = 1000;

/** The count of bytes, which is 0 at the end. Undefined if the input is of a kind that does not wait. */
function receive(chunk: Buffer): number | undefined {
  for (;;) {
    try {
      return readSync(INPUT, chunk, 0, chunk.length, null);
    } catch (error) {
      if (codeOf(error) === 'EAGAIN') return undefined;
      if (codeOf(error) !== 'EINTR') throw error;
    }
  }
}

/** How many of the bytes the output took at once. */
function writeSome(bytes: Buffer): number {
  try {
    return writeSync(OUTPUT, bytes);
  } catch {
    // The stream gets the rest, and knows what to do with a full pipe or a broken one.
    return 0;
  }
}

async function writeThroughStream(parts: Buffer[]): Promise<void> {
  for (const part of parts) await new Promise((resolve) => process.stdout.write(part, resolve));
}

/** Returns a promise only if it has to wait. */
function send(reply: Reply): Promise<void> | undefined {
  const parts = encode(reply);
  const sent = writeSome(parts[0]);
  if (sent === parts[0].length && parts.length === 1) return undefined;
  return writeThroughStream([parts[0].subarray(sent), ...parts.slice(1)]);
}

/** False if the rest must be left to the streams. */
async function serveByWaiting(conversation: Conversation): Promise<boolean> {
  const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  let requests = 0;
  for (let count = receive(chunk); count !== 0; count = receive(chunk)) {
    if (count === undefined) return false;
    for (const frame of conversation.reader.read(chunk.subarray(0, count))) {
      const sending = send(conversation.respond(frame));
      if (sending) await sending;
      if (conversation.finish) return true;
      requests++;
      if (frame.code === Request.Open || requests % REQUESTS_PER_TURN === 0) await nextTurn();
    }
  }
  return true;
}

/** As `serve`. Nothing may have used `process.stdin`, which makes the input one that does not wait. */
export async function serveStandardStreams(conversation: Conversation): Promise<void> {
  // On Windows, the end of a pipe is an error of read(). A process that Node forked must hear if its parent ends.
  const mayWait = process.platform !== 'win32' && !process.connected;
  let isOver = false;
  try {
    if (mayWait) isOver = await serveByWaiting(conversation);
  } catch (error) {
    if (error instanceof BoxgenError) await send(conversation.replyTo(error));
    throw error;
  }
  if (isOver) conversation.checkEnd();
  else await serve(process.stdin, process.stdout, conversation);
}
