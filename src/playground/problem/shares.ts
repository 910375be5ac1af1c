// The shares of the variables that lie on a lower and on an upper bound.
import type { Spec } from '../../core/spec/types.js';
import { fieldAt, withField } from './fields.js';
import { sizeOf } from './size.js';

type End = 'lower' | 'upper';

const DEFAULT_SHARE = 0.25;

/** A share, or else the count or the indices that the spec has in its place. */
export function amountAt({ partition }: Spec, end: End): unknown {
  const isDefault = partition?.lower === undefined && partition?.upper === undefined;
  return partition?.[end] ?? (isDefault ? DEFAULT_SHARE : 0);
}

function shareAt(spec: Spec, end: End): number {
  const amount = amountAt(spec, end);
  if (typeof amount === 'number') return amount;
  const count = Array.isArray(amount) ? amount.length : Number(fieldAt(spec, `partition.${end}.count`));
  return count / sizeOf(spec);
}

/** The two shares cannot pass 100% together, so the one that moves pushes the other back. */
export function withShare(spec: Spec, moved: End, share: number): Spec {
  const other = moved === 'lower' ? 'upper' : 'lower';
  const room = Math.round(100 * (1 - share)) / 100;
  const kept = shareAt(spec, other) > room ? room : amountAt(spec, other);
  return withField(withField(spec, `partition.${moved}`, share), `partition.${other}`, kept);
}
