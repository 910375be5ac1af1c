// Groups runs that differ in one factor and in nothing else, so that no other difference can pass for its effect.
import type { CompleteSpec } from '../../../core/spec/types.js';
import { groupBy } from '../../../core/support/group-by.js';
import { canonical } from '../../run/identity.js';
import type { Run } from '../../run/types.js';
import { withField } from '../../suites/vary.js';
import { FACTORS, levelOf, lowerSideShare, type Factor } from './factors.js';
import { spelledOut } from './spec-fields.js';

/** The seed only repeats an experiment, so it explains nothing. */
const CAUSES: Factor[] = ['start', 'degenerate', 'active', 'h', 'n', 'base'];

/** All that makes a run what it is, but for its solver. Fields that no factor reads end up in `rest`. */
function partsOf(run: Run): Record<Factor, unknown> {
  const { budget, tolerances, fingerprint, packageVersion, rulesVersion } = run;
  const spec = spelledOut(run.spec);
  const { base, n, start, partition, multipliers, h, toms774 } = spec;
  const kind = h && 'kind' in h ? h.kind : undefined;
  const otherFields = {
    ...spec,
    label: undefined,
    base: undefined,
    n: undefined,
    start: undefined,
    partition: { placement: partition?.placement, side: lowerSideShare(spec) },
    multipliers: { ...multipliers, degenerate: undefined },
    h: { ...h, kind: undefined },
    toms774: { ...toms774, actbnd: undefined, deg: undefined, hif: undefined },
  };
  return {
    base,
    n,
    start,
    active: [partition?.lower, partition?.upper, FACTORS.active(spec)],
    degenerate: [multipliers?.degenerate, FACTORS.degenerate(spec)],
    h: [kind, toms774?.hif],
    rest: [otherFields, budget, tolerances, fingerprint, packageVersion, rulesVersion],
  };
}

/** What a run saw and did, to the bit. Undefined if it never evaluated f. */
function courseOf({ outcome, measures, verdict }: Run): unknown {
  if (!measures?.history.length) return undefined;
  return [outcome, measures.evaluations.total, measures.history, verdict?.value, verdict?.distance];
}

/** A field may change nothing, as `degenerateValues` without degenerate bounds. Such copies are no further evidence. */
function withoutCopies(groups: Run[][], cause: Factor): Run[][] {
  const keyOf = (group: Run[]): unknown => {
    const courses = group.map(courseOf);
    if (courses.includes(undefined)) return group;
    const described = group.map((run, k) => JSON.stringify([levelOf(cause, run), courses[k]]));
    return described.sort().join();
  };
  return [...groupBy(groups, keyOf).values()].map(([first]) => first);
}

/**
 * For each factor that can be studied in one solver's runs, the groups in which it alone varies.
 * @param fields further factors, from varied-fields.ts
 */
export function matchedGroups(runs: Run[], fields: Factor[]): Map<Factor, Run[][]> {
  // A base may hold megabytes of data, so keys are made of numbers that stand for the parts.
  const numbers = new Map<string, number>();
  const numberOf = (part: unknown): number => {
    const text = canonical(part);
    if (!numbers.has(text)) numbers.set(text, numbers.size);
    return numbers.get(text)!;
  };
  const numbered = new Map(
    runs.map((run) => [
      run,
      Object.entries(partsOf(run)).map(([name, part]) => ({ name, id: numberOf(part) })),
    ]),
  );

  const keyWithout = (cause: Factor, run: Run): string => {
    if (fields.includes(cause)) {
      // With the field set to one value throughout, only other differences show.
      const spec = withField(run.spec, cause, 0) as CompleteSpec;
      return Object.values(partsOf({ ...run, spec }))
        .map(numberOf)
        .join();
    }
    const others = numbered.get(run)!.filter(({ name }) => name !== cause);
    // Each base snaps a size in its own way.
    const ids = others.map(({ name, id }) => (cause === 'base' && name === 'n' ? levelOf('n', run) : id));
    return ids.join();
  };
  const groupsFor = (cause: Factor): Run[][] => {
    const groups = [...groupBy(runs, (run) => keyWithout(cause, run)).values()];
    const varying = groups.filter((group) => new Set(group.map((run) => levelOf(cause, run))).size > 1);
    return withoutCopies(varying, cause);
  };
  const entries = [...CAUSES, ...fields].map((cause) => [cause, groupsFor(cause)] as const);
  return new Map(entries.filter(([, groups]) => groups.length > 0));
}
