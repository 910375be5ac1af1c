import { perVariable } from '../../spec/values.js';
import { fillWith } from '../../support/vectors.js';

/** Fills `out` with random numbers. They are the same for every problem, so that no verdict depends on a seed. */
export const drawBetween = (low: number, high: number, name: string, out: Float64Array): Float64Array =>
  fillWith(out, perVariable({ uniform: [low, high] }, name, { n: out.length, seed: 0 }));
