// A box of the user's own stands in place of the fields that choose an active set.
import type { Spec } from '../../core/spec/types.js';
import { fieldAt, withField, withoutFields } from './fields.js';
import type { Memory } from './memory.js';
import { sizeOf, withoutOtherLists } from './size.js';
import { standardOf } from './standard.js';

const REPLACED = ['partition', 'bounds', 'multipliers', 'h', 'toms774', 'solution', 'transform.warp'];

/** Emptying the box brings back what it replaced. */
export function withBoxSide(spec: Spec, path: string, side: unknown, { withoutBox }: Memory): Spec {
  const next = withField(spec, path, side);
  if (next.box) return withoutFields(next, REPLACED);
  if (!spec.box || !withoutBox) return next;
  const earlier = sizeOf(withoutBox) === sizeOf(spec) ? withoutBox : withoutOtherLists(withoutBox);
  return REPLACED.reduce((restored, field) => withField(restored, field, fieldAt(earlier, field)), next);
}

export function whyNotWithBox(spec: Spec): string | undefined {
  if (!spec.box) return undefined;
  return standardOf(spec) ? "Not with CUTEst's box." : 'Not with your own box.';
}

/** Why the active set cannot be chosen. */
export const whyNotChosen = (spec: Spec): string | undefined =>
  spec.toms774 ? 'Not with the field toms774.' : whyNotWithBox(spec);
