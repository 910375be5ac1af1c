// The `threads` option.
import { choice, oneOf, wholeNumber, type Schema } from '../support/validate.js';
import { coreCount } from '../wasm/threads/pool.js';
import type { Threads } from './methods/types.js';

const MOST_THREADS = 256;

export const threadsSchema: Schema = oneOf(`a whole number from 1 to ${MOST_THREADS}, or "auto"`, [
  [(input) => typeof input === 'number', wholeNumber(1, MOST_THREADS)],
  [(input) => input === 'auto', choice(['auto'])],
]);

export const threadCount = (threads: Threads): number =>
  threads === 'auto' ? Math.min(coreCount(), MOST_THREADS) : threads;
