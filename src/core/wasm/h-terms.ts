// Hands a problem's h-terms to the kernels, which sort them into lists. See assembly/core/h-lists.ts.
import { fillWith, type PerVariable } from '../support/vectors.js';
import { HBlock, MOST_LISTS, type HKernelKind } from './boundary.js';
import type { CoreExports } from './exports.js';

/** Each of a chunk's lists may end in a block of four terms that is partly filled, and has one that closes it. */
const SPARE_BLOCKS = 2 * MOST_LISTS;

export const hBlockBytes = (n: number, chunkSize: number): number =>
  HBlock.bytes * (Math.ceil(n / 4) + SPARE_BLOCKS * Math.ceil(n / chunkSize));

export interface HTerms {
  kind: HKernelKind;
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
