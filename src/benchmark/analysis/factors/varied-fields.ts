// Finds the fields that a suite's `vary` has crossed. Runs do not record their suite, so this goes by their specs.
import { isBaseFunction } from '../../../core/spec/parse.js';
import type { CompleteSpec } from '../../../core/spec/types.js';
import { canonical } from '../../run/identity.js';
import { isWithin } from '../../suites/vary.js';
import { numbering } from './numbering.js';
import { leavesOf, spelledOut } from './spec-fields.js';

/** These have a factor in factors.ts, or say nothing of the problem. */
// prettier-ignore
const NEEDS_NO_FACTOR = [
  'label', 'base', 'base.name', 'base.formula', 'base.label', 'n', 'seed', 'start', 'multipliers.degenerate',
  'h.kind', 'toms774.actbnd', 'toms774.deg', 'toms774.hif',
];

/** One field in all the problems. */
interface Column {
  path: string;
  /** For each problem, a number that stands for its value, or 0 if it lacks the field. */
  ids: Int32Array;
  differs: boolean;
}

function columnsOf(specs: CompleteSpec[]): Column[] {
  const idsByPath = new Map<string, Int32Array>();
  const numberOf = numbering<unknown>();
  specs.forEach((given, k) => {
    const spec = spelledOut(given);
    // A user's own base may hold anything, and is no group of fields.
    for (const [path, value] of leavesOf(isBaseFunction(spec.base) ? { ...spec, base: 'own' } : spec)) {
      let ids = idsByPath.get(path);
      if (!ids) idsByPath.set(path, (ids = new Int32Array(specs.length)));
      ids[k] = numberOf(typeof value === 'number' ? value : canonical(value));
    }
  });
  return [...idsByPath].map(([path, ids]) => ({ path, ids, differs: ids.some((id) => id !== ids[0]) }));
}

/** For each problem, a number that it shares with those that agree with it in all these columns. */
function classesBy(columns: Column[], problems: number): Int32Array {
  const classes = new Int32Array(problems);
  for (const { ids } of columns.filter(({ differs }) => differs)) {
    const numberOf = numbering<number>();
    for (let k = 0; k < problems; k++) classes[k] = numberOf(ids[k] * problems + classes[k]);
  }
  return classes;
}

/** Whether at least half the problems that have the field have a twin, which differs in that field alone. */
function isCrossed(field: string, columns: Column[]): boolean {
  const inside = columns.filter(({ path }) => isWithin(path, field));
  const outside = columns.filter(({ path }) => !isWithin(path, field));
  const problems = columns[0].ids.length;
  const values = classesBy(inside, problems);
  const families = classesBy(outside, problems);

  const lastValues = new Map<number, number>();
  families.forEach((family, k) => lastValues.set(family, values[k]));
  const withTwins = new Set(families.filter((family, k) => values[k] !== lastValues.get(family)));
  const havingIt = families.filter((_, k) => inside.some(({ ids }) => ids[k] !== 0));
  return 2 * havingIt.filter((family) => withTwins.has(family)).length >= havingIt.length;
}

/** The first `depth` keys of each path, without repeats. */
const startsOf = (paths: string[], depth: number): string[] => [
  ...new Set(paths.map((path) => path.split('.').slice(0, depth).join('.'))),
];

/** The paths of the crossed fields that have no factor of their own. */
export function variedFields(specs: CompleteSpec[]): string[] {
  const columns = columnsOf(specs);
  const differing = columns.flatMap(({ path, differs }) => (differs ? [path] : [])).sort();

  function crossedWithin(field: string, depth: number): string[] {
    const inside = differing.filter((path) => isWithin(path, field));
    const parts = startsOf(
      inside.filter((path) => path !== field),
      depth + 1,
    );
    const crossedParts = parts.flatMap((part) => crossedWithin(part, depth + 1));
    if (crossedParts.length > 0 || !isCrossed(field, columns)) return crossedParts;
    // A group may be crossed as a whole. Its parts then change together, and so are one factor.
    return inside.length === 1 && !NEEDS_NO_FACTOR.includes(field) ? inside : [field];
  }
  const crossed = startsOf(differing, 1).flatMap((field) => crossedWithin(field, 1));
  // The two shares of the partition together are the factor `active`.
  const isActive = (field: string): boolean =>
    field === 'partition' && !differing.includes('partition.placement');
  return crossed.filter((field) => !NEEDS_NO_FACTOR.includes(field) && !isActive(field));
}
