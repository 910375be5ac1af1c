// Turns an amount into a set of variables. Sets are masks of length n.
import type { Amount, Placement } from '../spec/types.js';
import { fieldError } from '../support/errors.js';
import type { BulkStream } from '../wasm/draws.js';

export function maskOf(side: Int8Array, relation: 'is' | 'is not', which: number): Uint8Array {
  const mask = new Uint8Array(side.length);
  const flip = +(relation === 'is not');
  for (let i = 0; i < side.length; i++) mask[i] = +(side[i] === which) ^ flip;
  return mask;
}

export function countOfSide(side: Int8Array, which: number): number {
  let count = 0;
  for (let i = 0; i < side.length; i++) count += +(side[i] === which);
  return count;
}

function sizeOf(mask: Uint8Array): number {
  let size = 0;
  for (let i = 0; i < mask.length; i++) size += mask[i];
  return size;
}

export const isIndices = (amount: Amount): amount is Extract<Amount, ArrayLike<number>> =>
  typeof amount === 'object' && 'length' in amount;

export function countOf(amount: Amount, field: string, eligible: number): number {
  if (typeof amount === 'number') {
    // 0.29 * 100 is 28.999999999999996, but 29 / 100 is 0.29.
    const count = Math.round(amount * eligible);
    return count / eligible > amount ? count - 1 : count;
  }
  if (isIndices(amount)) return amount.length;
  if (amount.count > eligible)
    throw fieldError(`${field}.count`, `is ${amount.count}, but only ${eligible} variables are eligible.`);
  return amount.count;
}

const DRAWS_AT_ONCE = 2048;

/**
 * Selection sampling (Knuth's Algorithm S): every set is equally likely, and a larger count keeps all that a smaller
 * one chose.
 */
function sample(eligible: Uint8Array, total: number, count: number, draws: BulkStream): Uint8Array {
  const chosen = new Uint8Array(eligible.length);
  const drawn = new Float64Array(Math.min(DRAWS_AT_ONCE, eligible.length));
  let left = total;
  let needed = count;

  // Without branches on the data, which would be mispredicted half the time.
  function sampleFrom(from: number, stillLeft: number, stillNeeded: number): void {
    const end = Math.min(from + drawn.length, eligible.length);
    for (let i = from; i < end; i++) {
      const isChosen =
        eligible[i] & (+(drawn[i - from] * stillLeft < stillNeeded) | +(stillLeft === stillNeeded));
      chosen[i] = isChosen;
      stillLeft -= eligible[i];
      stillNeeded -= isChosen;
    }
    left = stillLeft;
    needed = stillNeeded;
  }

  for (let from = 0; needed > 0; from += drawn.length) {
    draws(drawn, from);
    sampleFrom(from, left, needed);
  }
  return chosen;
}

/** Exactly `count` of the eligible variables. */
export function pick(
  eligible: Uint8Array,
  count: number,
  placement: Placement,
  draws: BulkStream,
): Uint8Array {
  if (count === 0) return new Uint8Array(eligible.length);
  const total = sizeOf(eligible);
  if (count === total) return eligible;
  if (placement === 'random') return sample(eligible, total, count, draws);

  const chosen = new Uint8Array(eligible.length);
  for (let i = 0, left = total, needed = count; needed > 0; i++) {
    const isDue = 2 * (total - left + 1) * count > (2 * (count - needed) + 1) * total;
    const wanted = placement === 'leading' || (placement === 'spread' && isDue) || left === needed;
    chosen[i] = eligible[i] & +wanted;
    left -= eligible[i];
    needed -= chosen[i];
  }
  return chosen;
}

/** @param ineligible says why an index is not eligible, to complete "which ..." */
export function listed(
  indices: ArrayLike<number>,
  field: string,
  eligible: Uint8Array,
  ineligible: string,
): Uint8Array {
  const n = eligible.length;
  const chosen = new Uint8Array(n);
  for (let k = 0; k < indices.length; k++) {
    const i = indices[k];
    if (i >= n)
      throw fieldError(field, `has the index ${i}, which is out of range: indices run from 0 to ${n - 1}.`);
    if (chosen[i]) throw fieldError(field, `has the index ${i} twice.`);
    if (!eligible[i]) throw fieldError(field, `has the index ${i}, which ${ineligible}.`);
    chosen[i] = 1;
  }
  return chosen;
}

export function select(
  amount: Amount,
  field: string,
  eligible: Uint8Array,
  ineligible: string,
  draws: BulkStream,
): Uint8Array {
  return isIndices(amount)
    ? listed(amount, field, eligible, ineligible)
    : pick(eligible, countOf(amount, field, sizeOf(eligible)), 'random', draws);
}
