import type { Box } from './types.js';

/** The smallest box that holds two points. */
export const boxSpannedBy = (a: Float64Array, b: Float64Array): Box => ({
  lower: a.map((entry, i) => Math.min(entry, b[i])),
  upper: a.map((entry, i) => Math.max(entry, b[i])),
});
