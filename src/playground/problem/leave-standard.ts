// Leaving a standard problem. What came with it goes, and what the user typed over it stays.
import { cutestSpec, nearestCutestSize } from '../../benchmark/cutest/cutest.js';
import { completeSpec } from '../../core/spec/parse.js';
import type { Spec } from '../../core/spec/types.js';
import { withBoxSide } from './box.js';
import { fieldAt, isSame, withField } from './fields.js';
import type { Memory } from './memory.js';
import { sizeOf } from './size.js';
import { familyOf, withoutStandard } from './standard.js';

const SIDES = ['box.lower', 'box.upper'];

/** Those of the fields that are set, and not as CUTEst has them. A report's link has them in their complete form. */
function changedAmong(paths: string[], spec: Spec): string[] {
  const family = familyOf(spec);
  if (!family) return [];
  const n = nearestCutestSize(family.name, Math.round(sizeOf(spec)) || family.smallN);
  const own = cutestSpec(family.name, n);
  const forms: Spec[] = [own, completeSpec(own, { spec: own.base, n, hasDomain: false })];
  const isOwn = (path: string): boolean =>
    forms.some((form) => isSame(fieldAt(form, path), fieldAt(spec, path)));
  return paths.filter((path) => fieldAt(spec, path) !== undefined && !isOwn(path));
}

/** A changed box stays. Only a side that is still CUTEst's list or expression goes, since it belongs to that formula. */
export function leavingStandard(spec: Spec, memory: Memory): Spec {
  const rest = withoutStandard(spec, memory.withoutStandard);
  const changed = changedAmong(SIDES, spec);
  if (changed.length === 0) return rest;
  const kept = SIDES.filter((side) => changed.includes(side) || typeof fieldAt(spec, side) === 'number');
  const withSide = (next: Spec, side: string): Spec => withBoxSide(next, side, fieldAt(spec, side), memory);
  return kept.reduce(withSide, withField(rest, 'box', undefined));
}

/** With a formula that owes nothing to the standard problem. */
export function leavingForFormula(spec: Spec, formula: string, memory: Memory): Spec {
  const next = { ...leavingStandard(spec, memory), base: { formula } };
  const hasOwnStart = changedAmong(['base.start'], spec).length > 0;
  return hasOwnStart ? withField(next, 'base.start', fieldAt(spec, 'base.start')) : next;
}
