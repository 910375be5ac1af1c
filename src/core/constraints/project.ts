import type { ReadonlyVector, Vector } from '../support/vectors.js';
import { runPass } from '../wasm/pass.js';
import type { Box } from './types.js';

/** Up to this length, the call of a pass would cost more than the loop. */
const SHORT = 100;

export function project<Out extends Vector>(x: ReadonlyVector, { lower, upper }: Box, out: Out): Out {
  if (x.length > SHORT) runPass('projectPass', [x, lower, upper], [out]);
  else for (let i = 0; i < x.length; i++) out[i] = Math.min(Math.max(x[i], lower[i]), upper[i]);
  return out;
}
