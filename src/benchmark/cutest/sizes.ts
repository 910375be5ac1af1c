// The sizes that a family allows. The catalogue's `Sizes` cannot state them all: QR3DLS has m(3m + 1)/2 variables.
import { MAX_N } from '../../core/support/limits.js';
import { grouped } from '../../core/support/wording.js';

export interface Sizes {
  min: number;
  max: number;
  /** Completes "n must be ...". */
  inWords: string;
  /** The valid sizes next to n, in ascending order: just n if it is valid. */
  around(n: number): number[];
}

/**
 * @param sizeAt an increasing function, which gives the smallest size at 0
 * @param kind what the sizes have in common, if not every n in their range is one
 */
export function sequence(sizeAt: (k: number) => number, limit: number, kind?: string): Sizes {
  function lastIndexUpTo(n: number): number {
    let [low, high] = [0, n];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (sizeAt(middle) <= n) low = middle;
      else high = middle - 1;
    }
    return low;
  }
  const min = sizeAt(0);
  const max = sizeAt(lastIndexUpTo(limit));
  function around(n: number): number[] {
    if (n <= min) return [min];
    if (n >= max) return [max];
    const k = lastIndexUpTo(n);
    return sizeAt(k) === n ? [n] : [sizeAt(k), sizeAt(k + 1)];
  }
  function inWords(): string {
    if (min === max) return String(min);
    if (limit === MAX_N) return kind ? `${kind}, from ${min}` : `${min} or more`;
    return `${kind ? `${kind}, from ` : ''}${min} to ${grouped(max)}`;
  }
  return { min, max, inWords: inWords(), around };
}

export const from = (min: number, limit: number = MAX_N): Sizes => sequence((k) => min + k, limit);

export const exactly = (n: number): Sizes => from(n, n);

export const multiplesOf = (step: number, min: number, limit: number = MAX_N): Sizes =>
  sequence((k) => min + k * step, limit, step === 2 ? 'even' : `a multiple of ${step}`);

export const odd = (min: number, limit: number = MAX_N): Sizes => sequence((k) => min + 2 * k, limit, 'odd');

export const squares = (leastSide: number, limit: number = MAX_N): Sizes =>
  sequence((k) => (leastSide + k) ** 2, limit, 'a square');

export const evenSquares = (leastSide: number, limit: number = MAX_N): Sizes =>
  sequence((k) => (leastSide + 2 * k) ** 2, limit, 'an even square');

/** @param others further sizes within the range */
export function withOthers(sizes: Sizes, others: readonly number[]): Sizes {
  function around(n: number): number[] {
    const candidates = [...sizes.around(n), ...others];
    const below = Math.max(...candidates.filter((size) => size <= n));
    const above = Math.min(...candidates.filter((size) => size >= n));
    return [...new Set([below, above])].filter(Number.isFinite);
  }
  return { ...sizes, inWords: `${sizes.inWords}, or one of ${others.join(', ')}`, around };
}
