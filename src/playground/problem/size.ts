// What decides n, and what must go when it changes.
import { nearestCutestSize } from '../../benchmark/cutest/cutest.js';
import { nearestSize } from '../../core/bases/catalogue/sizes.js';
import { listedSize } from '../../core/bases/read-bounds.js';
import type { Spec } from '../../core/spec/types.js';
import { catalogueInfo, hasInheritedStart, originalOf } from './bases.js';
import { fieldAt, isWithin, pathsOf, withField, withoutFields } from './fields.js';
import { familyOf, standardAtSize, standardOf } from './standard.js';

/** Lists that the user can type. They set n, and are never dropped for it. */
const TYPED_LISTS = ['box.lower', 'box.upper', 'base.start'];
/** Lists that are part of the function. */
const LISTS_OF_BASE = ['base.solution', 'base.spectrum', 'base.matrix'];

/** Of the longest list among these fields, or 0. */
function longestOf(spec: Spec, paths: string[]): number {
  const values = paths.map((path) => fieldAt(spec, path));
  return Math.max(0, ...values.filter(Array.isArray).map(({ length }) => length));
}

function typedSizeOf(spec: Spec): number {
  const typed = TYPED_LISTS.filter((path) => path !== 'base.start' || !hasInheritedStart(spec));
  return longestOf(spec, typed);
}

/** The n of a base or a standard problem that allows only one, or 0. */
function onlySizeOf(spec: Spec): number {
  const sizes = (catalogueInfo(spec) ?? standardOf(spec))?.sizes;
  return sizes && sizes.min === sizes.max ? sizes.min : 0;
}

/** The last variable of a formula that names each by its number and has no use for n, or 0. */
function lastVariableOf(spec: Spec): number {
  const text = String(fieldAt(spec, 'base.formula')).replace(/#.*/g, '');
  if (/\bn\b/.test(text)) return 0;
  const subscripts = Array.from(text.matchAll(/\bx\s*\[([^\]]*)/g), ([, subscript]) => Number(subscript));
  return subscripts.every(Number.isInteger) ? subscripts.reduce((a, b) => Math.max(a, b), 0) : 0;
}

/** The n that follows from the base and the lists, or 0 if it is free. */
export function impliedSizeOf(spec: Spec): number {
  const stated = Math.max(typedSizeOf(spec), longestOf(spec, LISTS_OF_BASE), lastVariableOf(spec));
  const ofMatrix = Number(fieldAt(spec, 'base.matrix.n'));
  return onlySizeOf(spec) || ofMatrix || stated || longestOf(spec, ['base.start']);
}

export const sizeOf = (spec: Spec): number => spec.n ?? (impliedSizeOf(spec) || (listedSize(spec)?.n ?? 0));

/** Why no other n would do. */
export function whySizeIsSet(spec: Spec): string | undefined {
  if (sizeOf(spec) === 0) return undefined;
  if (onlySizeOf(spec) === sizeOf(spec)) return 'This base has only one size.';
  if (standardOf(spec)) return undefined;
  return typedSizeOf(spec) === sizeOf(spec) ? 'The length of your list sets it.' : undefined;
}

/** An edited base keeps the sizes of its original, such as squares for a grid. */
export function validSizeNear(spec: Spec, n: number): number {
  const family = familyOf(spec);
  if (family) return family.sizes.min < family.sizes.max ? nearestCutestSize(family.name, n) : n;
  const sizes = (catalogueInfo(spec) ?? originalOf(spec))?.sizes;
  return sizes && sizes.min < sizes.max ? nearestSize(sizes, n) : n;
}

/** Lists of values or of indices that no control shows. They mean nothing at another n. */
export function withoutOtherLists(spec: Spec): Spec {
  const isList = (path: string): boolean =>
    Array.isArray(fieldAt(spec, path)) || Array.isArray(fieldAt(spec, `${path}.unprojected`));
  const lists = pathsOf(spec).filter(
    (path) => isList(path) && !isWithin(path, 'base') && !isWithin(path, 'box'),
  );
  return withoutFields(spec, lists);
}

/** With the n that the user chose. */
export function withSize(spec: Spec, n: number): Spec {
  const standard = standardOf(spec);
  if (!standard) return { ...spec, n };
  return n === spec.n ? spec : standardAtSize(withoutOtherLists(spec), standard, n);
}

export function resized(spec: Spec, n: number): Spec {
  const startLength = longestOf(spec, ['base.start']);
  const losesStart = startLength > 0 && startLength !== n && hasInheritedStart(spec);
  const rest = losesStart ? withoutFields(spec, ['base.start', 'base.label']) : spec;
  return withField(withoutOtherLists(rest), 'n', n);
}
