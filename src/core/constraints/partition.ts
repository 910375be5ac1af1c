import type { CompleteSpec } from '../spec/types.js';
import { fieldError } from '../support/errors.js';
import { keysOf, stream } from '../support/random.js';
import { growRegions } from './regions.js';
import { countOf, isIndices, markListed, pick } from './select.js';
import { FREE, LOWER, UPPER, type BaseTraits } from './types.js';

/** Sets the side of each variable, which must be FREE so far. */
export function choosePartition(
  { lower, upper, placement }: NonNullable<CompleteSpec['partition']>,
  { n, seed }: CompleteSpec,
  side: Int8Array,
  traits: BaseTraits,
): void {
  if (typeof lower === 'number' && typeof upper === 'number' && lower + upper > 1 + Number.EPSILON) {
    throw fieldError(
      'partition',
      `has the fractions ${lower} (lower) and ${upper} (upper), whose sum must be at most 1.`,
    );
  }
  const overlap = 'is in partition.lower too: the two must not overlap';
  if (isIndices(lower)) markListed(side, lower, LOWER, 'partition.lower', overlap);
  if (isIndices(upper)) markListed(side, upper, UPPER, 'partition.upper', overlap);

  const lowerCount = countOf(lower, 'partition.lower', n);
  const upperCount = countOf(upper, 'partition.upper', n);
  if (lowerCount + upperCount > n) {
    throw fieldError(
      'partition',
      `asks for ${lowerCount} lower and ${upperCount} upper active bounds, whose sum must be at most n = ${n}.`,
    );
  }

  if (placement === 'regions') {
    growRegions(side, LOWER, lowerCount, traits.graph(), stream(seed, 'partition.lower'));
    growRegions(side, UPPER, upperCount, traits.graph(), stream(seed, 'partition.upper'));
    return;
  }

  const lowerKeys = keysOf(seed, 'partition.lower');
  if (!isIndices(lower) && !isIndices(upper) && placement !== 'random') {
    // The active variables are placed as one set: L then U for a block, and the two interleaved for a spread.
    const active = lowerCount + upperCount;
    pick(side, { from: FREE, to: UPPER, total: n, count: active }, placement, lowerKeys);
    pick(
      side,
      { from: UPPER, to: LOWER, total: active, count: lowerCount },
      placement === 'spread' ? 'spread' : 'leading',
      lowerKeys,
    );
    return;
  }
  if (!isIndices(lower)) {
    const total = isIndices(upper) ? n - upperCount : n;
    pick(side, { from: FREE, to: LOWER, total, count: lowerCount }, placement, lowerKeys);
  }
  if (!isIndices(upper)) {
    const upperKeys = keysOf(seed, 'partition.upper');
    pick(side, { from: FREE, to: UPPER, total: n - lowerCount, count: upperCount }, placement, upperKeys);
  }
}
