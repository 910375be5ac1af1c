import type { CompleteSpec } from '../spec/types.js';
import { fieldError } from '../support/errors.js';
import { bulkStream } from '../wasm/draws.js';
import { countOf, isIndices, listed, pick } from './select.js';
import { LOWER, UPPER } from './types.js';

function without(mask: Uint8Array, removed: Uint8Array | undefined): Uint8Array {
  if (!removed) return mask;
  const rest = new Uint8Array(mask.length);
  for (let i = 0; i < mask.length; i++) rest[i] = mask[i] & ~removed[i];
  return rest;
}

/** Sets the side of each variable. */
export function choosePartition(
  { lower, upper, placement }: NonNullable<CompleteSpec['partition']>,
  { n, seed }: CompleteSpec,
  side: Int8Array,
): void {
  if (typeof lower === 'number' && typeof upper === 'number' && lower + upper > 1 + Number.EPSILON) {
    throw fieldError(
      'partition',
      `has the fractions ${lower} (lower) and ${upper} (upper), whose sum must be at most 1.`,
    );
  }
  const all = new Uint8Array(n).fill(1);
  const overlap = 'is in partition.lower too: the two must not overlap';
  let inLower = isIndices(lower) ? listed(lower, 'partition.lower', all, overlap) : undefined;
  let inUpper = isIndices(upper)
    ? listed(upper, 'partition.upper', without(all, inLower), overlap)
    : undefined;

  const lowerCount = countOf(lower, 'partition.lower', n);
  const upperCount = countOf(upper, 'partition.upper', n);
  if (lowerCount + upperCount > n) {
    throw fieldError(
      'partition',
      `asks for ${lowerCount} lower and ${upperCount} upper active bounds, whose sum must be at most n = ${n}.`,
    );
  }

  const lowerDraw = bulkStream(seed, 'partition.lower');
  const upperDraw = bulkStream(seed, 'partition.upper');
  if (!inLower && !inUpper && placement !== 'random') {
    // The active variables are placed as one set: L then U for a block, and the two interleaved for a spread.
    const active = pick(all, lowerCount + upperCount, placement, lowerDraw);
    inLower = pick(active, lowerCount, placement === 'spread' ? 'spread' : 'leading', lowerDraw);
    inUpper = without(active, inLower);
  }
  inLower ??= pick(without(all, inUpper), lowerCount, placement, lowerDraw);
  inUpper ??= pick(upperCount > 0 ? without(all, inLower) : all, upperCount, placement, upperDraw);

  for (let i = 0; i < n; i++) side[i] = inLower[i] * LOWER + inUpper[i] * UPPER;
}
