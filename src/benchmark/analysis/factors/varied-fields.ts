// Finds the fields that a suite's `vary` has crossed. Runs do not record their suite, so this goes by their specs.
import { isBaseFunction } from '../../../core/spec/parse.js';
import type { CompleteSpec } from '../../../core/spec/types.js';
import { groupBy } from '../../../core/support/group-by.js';
import { canonical } from '../../run/identity.js';
import { isWithin } from '../../suites/vary.js';
import { leavesOf, spelledOut } from './spec-fields.js';

/** These have a factor in factors.ts, or say nothing of the problem. */
// prettier-ignore
const NEEDS_NO_FACTOR = [
  'label', 'base', 'base.name', 'base.formula', 'base.label', 'n', 'seed', 'start', 'multipliers.degenerate',
  'h.kind', 'toms774.actbnd', 'toms774.deg', 'toms774.hif',
];

/** A problem as its paths in order, each with a number that stands for its value. */
type Outline = { path: string; id: number }[];

function outlinesOf(specs: CompleteSpec[]): Outline[] {
  const ids = new Map<string, number>();
  function idOf(leaf: [string, unknown]): number {
    const text = canonical(leaf);
    if (!ids.has(text)) ids.set(text, ids.size);
    return ids.get(text)!;
  }
  // A user's own base may hold anything, and is no group of fields.
  return specs.map((spec) =>
    leavesOf(isBaseFunction(spec.base) ? { ...spec, base: 'own' } : spec)
      .map((leaf) => ({ path: leaf[0], id: idOf(leaf) }))
      .sort((a, b) => (a.path < b.path ? -1 : 1)),
  );
}

/** Whether at least half the problems that have the field have a twin, which differs in that field alone. */
function isCrossed(field: string, outlines: Outline[]): boolean {
  const idsOf = (leaves: Outline): string => leaves.map(({ id }) => id).join();
  const split = outlines.map((leaves) => ({
    own: idsOf(leaves.filter(({ path }) => isWithin(path, field))),
    rest: idsOf(leaves.filter(({ path }) => !isWithin(path, field))),
  }));
  const families = [...groupBy(split, ({ rest }) => rest).values()];
  const twins = families.filter((family) => family.some(({ own }) => own !== family[0].own)).flat();
  const havingIt = (problems: typeof split): number => problems.filter(({ own }) => own !== '').length;
  return 2 * havingIt(twins) >= havingIt(split);
}

/** The first `depth` keys of each path, without repeats. */
const startsOf = (paths: string[], depth: number): string[] => [
  ...new Set(paths.map((path) => path.split('.').slice(0, depth).join('.'))),
];

function differs(field: string, outlines: Outline[]): boolean {
  return new Set(outlines.map((leaves) => leaves.find(({ path }) => path === field)?.id)).size > 1;
}

/** The paths of the crossed fields that have no factor of their own. */
export function variedFields(specs: CompleteSpec[]): string[] {
  const outlines = outlinesOf(specs.map(spelledOut));
  const allPaths = new Set(outlines.flat().map(({ path }) => path));
  const differing = [...allPaths].filter((path) => differs(path, outlines)).sort();

  function crossedWithin(field: string, depth: number): string[] {
    const inside = differing.filter((path) => isWithin(path, field));
    const parts = startsOf(
      inside.filter((path) => path !== field),
      depth + 1,
    );
    const crossedParts = parts.flatMap((part) => crossedWithin(part, depth + 1));
    if (crossedParts.length > 0 || !isCrossed(field, outlines)) return crossedParts;
    // A group may be crossed as a whole. Its parts then change together, and so are one factor.
    return inside.length === 1 && !NEEDS_NO_FACTOR.includes(field) ? inside : [field];
  }
  const crossed = startsOf(differing, 1).flatMap((field) => crossedWithin(field, 1));
  // The two shares of the partition together are the factor `active`.
  const isActive = (field: string): boolean =>
    field === 'partition' && !differing.includes('partition.placement');
  return crossed.filter((field) => !NEEDS_NO_FACTOR.includes(field) && !isActive(field));
}
