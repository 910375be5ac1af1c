// CUTEst's bounded problems. Each is a formula with a box, and has its name only while both are CUTEst's.
import { cutestSpec, listCutest, nearestCutestSize, type CutestInfo } from '../../benchmark/cutest/cutest.js';
import { entryOf } from '../../benchmark/cutest/notes.js';
import { completeSpec, parseSpec } from '../../core/spec/parse.js';
import type { Spec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { grouped } from '../../core/support/wording.js';
import { fieldAt, isSame, withField } from './fields.js';
import { labelOfCopy } from './formula-bases.js';
import { TypingFault } from '../../io/text/typed-numbers.js';

export const STANDARD_PROBLEMS: readonly CutestInfo[] = listCutest();

/** The problem that the spec began as. */
export function familyOf(spec: Spec): CutestInfo | undefined {
  const label = fieldAt(spec, 'base.label');
  return STANDARD_PROBLEMS.find((info) => label === info.name || label === labelOfCopy(info));
}

function isUnchanged({ base, n, box, transform }: Spec, { name }: CutestInfo): boolean {
  try {
    const named = parseSpec(withField({ base, n, box, transform }, 'base.label', name));
    return entryOf(completeSpec(named, { spec: named.base, n: n ?? 0, hasDomain: false })) !== undefined;
  } catch (error) {
    if (error instanceof BoxgenError) return false;
    throw error;
  }
}

/** Every control asks, for each spec that is drawn. */
const known = new WeakMap<Spec, boolean>();

/** The problem that the spec still is. */
export function standardOf(spec: Spec): CutestInfo | undefined {
  const family = familyOf(spec);
  if (family && !known.has(spec)) known.set(spec, isUnchanged(spec, family));
  return known.get(spec) ? family : undefined;
}

/** So that nothing that is saved from the page has the name of a problem that it is not. */
export function withTrueLabel(spec: Spec): Spec {
  const family = familyOf(spec);
  if (!family) return spec;
  if (!standardOf(spec)) return withField(spec, 'base.label', labelOfCopy(family));
  return { label: family.name, ...withField(spec, 'base.label', family.name) };
}

/** The data of an edited problem stays as it was when n changes, so it may be that of another size. */
export function staleDataWarning(spec: Spec): string | undefined {
  const family = familyOf(spec);
  const data = fieldAt(spec, 'base.data');
  const { n = 0 } = spec;
  if (!family || !data || !Number.isInteger(n) || n < 1 || standardOf(spec)) return undefined;
  const { name, smallN } = family;
  const nearest = nearestCutestSize(name, n);
  // At an n that the problem lacks, only data that is the same at all sizes is right.
  const sizes = nearest === n ? [n] : [nearest, smallN, family.n];
  if (sizes.every((size) => isSame(data, cutestSpec(name, size).base.data))) return undefined;
  const names = Object.keys(data).join(', ');
  return `The data (${names}) did not follow n, since the problem is edited: it is not that of ${name} at n = ${grouped(n)}. Choose ${name} again, and set n before you edit.`;
}

/** These leave the problem what it is, so they go with the user into a standard problem and out of it. */
const settingsOf = ({ seed, evaluation }: Spec): Partial<Spec> => ({
  ...(seed !== undefined && { seed }),
  ...(evaluation !== undefined && { evaluation }),
});

/** At the small size, which is drawn at once. */
export function withStandard(spec: Spec, { name, smallN }: CutestInfo): Spec {
  return { ...cutestSpec(name, smallN), ...settingsOf(spec) };
}

/** A link may give a standard problem by its name alone, as the menu does. Throws at an n that it lacks. */
export function withNameExpanded(spec: Spec): Spec {
  const { base, n } = spec;
  const named = STANDARD_PROBLEMS.find(({ name }) => typeof base === 'string' && name === base.toUpperCase());
  if (!named) return spec;
  const { label, ...standard } = cutestSpec(named.name, n ?? named.smallN);
  return withTrueLabel({ ...standard, ...spec, base: standard.base });
}

/** The box goes, since it may use the formula's names. What the problem replaced comes back. */
export function withoutStandard(spec: Spec, before: Partial<Spec> = {}): Spec {
  if (!familyOf(spec)) return spec;
  const { label, seed, evaluation, ...replaced } = before;
  return { ...replaced, base: spec.base, n: spec.n, ...settingsOf(spec) };
}

/** The formula, its data and the box may all depend on n. Throws a `TypingFault` at a size that the problem lacks. */
export function standardAtSize(spec: Spec, { name, sizes }: CutestInfo, n: number): Spec {
  const nearest = nearestCutestSize(name, Math.round(n));
  if (nearest !== n)
    throw new TypingFault(`For ${name}, n must be ${sizes.inWords}. The nearest is ${grouped(nearest)}.`);

  const { base, box } = cutestSpec(name, n);
  const start = fieldAt(spec, 'base.start');
  const keepsStart = !Array.isArray(start) && !isSame(start, cutestSpec(name, spec.n).base.start);
  return withField({ ...spec, base, n, box }, 'base.start', keepsStart ? start : base.start);
}
