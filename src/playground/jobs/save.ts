// Has a problem written as source. The writers are in the worker, so the page loads them only now.
import type { SaveReply, SaveRequest } from '../problem/messages.js';
import { Job } from './worker.js';

export function sourceFile(request: SaveRequest): Promise<SaveReply> {
  return new Promise((resolve) => {
    const job = new Job<SaveRequest, SaveReply>('save', (reply) => {
      job.end();
      resolve(reply);
    });
    job.send(request);
  });
}
