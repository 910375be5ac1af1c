import { keysOf } from '../support/random.js';
import { runPass } from './pass.js';

/** Sets out[k] to low + span * draw(from + k), for the draws of one stream. */
type BulkStream = (out: Float64Array, from: number, low?: number, span?: number) => void;

export function bulkStream(seed: number, name: string): BulkStream {
  const keys = keysOf(seed, name);
  return (out, from, low = 0, span = 1) => {
    runPass('drawPass', [], [out], [from, ...keys, low, span]);
  };
}
