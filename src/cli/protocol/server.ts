// Serves the protocol of docs/protocol.md over streams, for `boxgen serve` and for external solvers alike.
import type { Readable, Writable } from 'node:stream';
import { BoxgenError } from '../../core/support/errors.js';
import type { Conversation } from './conversation.js';
import { encode, type Reply } from './frames.js';
import type { Finish } from './session.js';

const ignore = (): void => undefined;

/**
 * Serves one client until it finishes or its stream ends. A bad request gets an error reply and the session goes on.
 * A bad greeting or a broken frame gets one too, and then rejects.
 * If the client asks for another problem as it finishes, the input is left open for the next call.
 */
export async function serve(
  input: Readable,
  output: Writable,
  conversation: Conversation,
): Promise<Finish | undefined> {
  function send(reply: Reply): void {
    for (const bytes of encode(reply)) output.write(bytes);
  }

  const ended = new Promise<void>((resolve, reject) => {
    function onData(chunk: Buffer): void {
      try {
        for (const frame of conversation.reader.read(chunk)) {
          send(conversation.respond(frame));
          if (!conversation.finish) continue;
          if (conversation.wantsAnother)
            input.pause().off('data', onData).off('end', resolve).off('error', reject);
          else input.destroy();
          return resolve();
        }
      } catch (error) {
        if (error instanceof BoxgenError) send(conversation.replyTo(error));
        input.destroy();
        reject(error as Error);
      }
    }

    // A client that has gone shows as the end of the input.
    output.off('error', ignore).on('error', ignore);
    input.on('error', reject).on('end', resolve).on('data', onData).resume();
  });

  try {
    await ended;
    conversation.checkEnd();
    return conversation.finish;
  } finally {
    conversation.close();
  }
}
