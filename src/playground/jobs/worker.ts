// Starts a worker of ../workers, whose file is fetched only then.
import type { Failed } from '../problem/messages.js';

/** Longer than the time limit of a hunt's run, which ends any solver that still evaluates. */
export const SILENCE_SECONDS = 7;

export const NEVER_LOADED: Failed = {
  kind: 'error',
  field: 'source',
  message: `Your code had not finished loading after ${SILENCE_SECONDS} s. Look for a loop outside its functions.`,
};

const NO_START = 'The worker could not start. Is "boxgen playground" still running?';

export class Job<Request, Reply> {
  private readonly worker: Worker;
  private isEnded = false;
  private watchdog = 0;

  /** An error that the worker does not catch comes as a reply too. */
  constructor(name: string, onReply: (reply: Reply | Failed) => void) {
    this.worker = new Worker(new URL(`${name}.js`, import.meta.url), { type: 'module' });
    const receive = (reply: Reply | Failed): void => {
      clearTimeout(this.watchdog);
      if (!this.isEnded) onReply(reply);
    };
    this.worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => receive(data));
    this.worker.addEventListener('error', ({ message }) =>
      receive({ kind: 'error', message: message || NO_START }),
    );
  }

  send(request: Request): void {
    this.worker.postMessage(request);
  }

  /** Calls back unless another reply comes in time. */
  onSilence(callback: () => void): void {
    this.watchdog = window.setTimeout(callback, 1000 * SILENCE_SECONDS);
  }

  /** A worker in the middle of its work cannot be interrupted, only ended. */
  end(): void {
    this.isEnded = true;
    clearTimeout(this.watchdog);
    this.worker.terminate();
  }
}
