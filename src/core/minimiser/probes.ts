import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';

/** A fixed random vector whose entries have either sign, and sizes from 1 to 2 times those given. */
export function scattered(sizes: Float64Array, seed: number): Float64Array {
  const probe = tabulate(sizes.length, stream(seed, 'probe'));
  for (let i = 0; i < probe.length; i++)
    probe[i] = sizes[i] * (probe[i] < 0.5 ? -1 - 2 * probe[i] : 2 * probe[i]);
  return probe;
}

/** What counts as a change of order 1 in each variable, going by the points that are known. */
export const lengthsOf = (x: Float64Array, start: Float64Array): Float64Array =>
  x.map((entry, i) => Math.max(Math.abs(entry), Math.abs(start[i])) || 1);
