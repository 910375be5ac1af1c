// Hands a problem's h-terms to the kernels, which sort them into lists. See assembly/core/h-lists.ts.
import { fillWith, type PerVariable } from '../support/vectors.js';
import type { CoreExports } from './exports.js';

/** Of a block of four terms in a general list, which is the larger kind. */
const BLOCK_BYTES = 112;
/** Each of a chunk's nine lists may end in a block that is partly filled, and has one that closes it. */
const SPARE_BLOCKS = 18;

export const hBlockBytes = (n: number, chunkSize: number): number =>
  BLOCK_BYTES * (Math.ceil(n / 4) + SPARE_BLOCKS * Math.ceil(n / chunkSize));

export interface HTerms {
  /** Numbered as in H_KINDS. */
  kind: number;
  /** 0 for a variable without a term of this kind. */
  signs: Int8Array;

  alpha: PerVariable;
  beta: PerVariable;
}

/** The arrays must lie in the job's memory. */
export function addHTerms(
  exports: CoreExports,
  job: number,
  terms: HTerms,
  xbar: Float64Array,
  [active, alphas, betas]: Float64Array[],
): void {
  const { kind, signs, alpha, beta } = terms;
  const n = xbar.length;
  const size = exports.chunkSize(job);
  const usualAlpha = alpha(n >> 1);
  for (let from = 0; from < n; from += size) {
    const count = Math.min(size, n - from);
    fillWith(alphas.subarray(0, count), alpha, from);
    fillWith(betas.subarray(0, count), beta, from);
    exports.addHChunk(
      job,
      from / size,
      kind,
      signs.byteOffset,
      xbar.byteOffset,
      alphas.byteOffset,
      betas.byteOffset,
      usualAlpha,
      active.byteOffset,
    );
  }
}
