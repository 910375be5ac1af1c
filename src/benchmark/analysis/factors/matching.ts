// Groups runs that differ in one factor and in nothing else, so that no other difference can pass for its effect.
import type { CompleteSpec } from '../../../core/spec/types.js';
import { groupBy } from '../../../core/support/group-by.js';
import { canonical, limitsKey } from '../../run/identity.js';
import type { Run } from '../../run/types.js';
import { withField } from '../../suites/vary.js';
import { numbering } from '../numbering.js';
import { historyKey } from '../trace.js';
import { FACTORS, levelOf, lowerSideShare, roughSize, type Factor } from './factors.js';
import { spelledOut } from './spec-fields.js';

/** The seed only repeats an experiment, so it explains nothing. */
const CAUSES: Factor[] = ['start', 'degenerate', 'active', 'h', 'n', 'base'];

/** All that makes a problem what it is. Fields that no factor reads end up in `rest`. */
function partsOf(given: CompleteSpec): Record<Factor, unknown> {
  const spec = spelledOut(given);
  const { base, n, seed, start, partition, multipliers, h, toms774 } = spec;
  const kind = h && 'kind' in h ? h.kind : undefined;
  const otherFields = {
    ...spec,
    label: undefined,
    base: undefined,
    n: undefined,
    seed: undefined,
    start: undefined,
    partition: { placement: partition?.placement, side: lowerSideShare(spec) },
    multipliers: { ...multipliers, degenerate: undefined },
    h: { ...h, kind: undefined },
    toms774: { ...toms774, actbnd: undefined, deg: undefined, hif: undefined },
  };
  return {
    base,
    n,
    seed,
    start,
    active: [partition?.lower, partition?.upper, FACTORS.active(spec)],
    degenerate: [multipliers?.degenerate, FACTORS.degenerate(spec)],
    h: [kind, toms774?.hif],
    rest: otherFields,
  };
}

/** All else that makes a run what it is, but for its solver. */
const settingsKey = (run: Run): string =>
  limitsKey(run) + canonical([run.fingerprint, run.packageVersion, run.rulesVersion]);

/** What a run saw and did, to the bit. Undefined if it never evaluated f. */
function courseOf(run: Run): string | undefined {
  const { outcome, measures, verdict } = run;
  const history = historyKey(run);
  return history && history + JSON.stringify([outcome, measures!.evaluations.total, verdict?.value, verdict?.distance]);
}

/** A run with numbers for what it may have in common with others. */
interface Entry {
  run: Run;
  /** For each cause, the same in specs that differ in nothing else. */
  families: number[];
  settings: number;
  course: number | undefined;
}

/** A field may change nothing, as `degenerateValues` without degenerate bounds. Such copies are no further evidence. */
function withoutCopies(groups: Entry[][], cause: Factor): Entry[][] {
  const numberOfLevel = numbering<unknown>();
  const keyOf = (group: Entry[]): unknown => {
    if (group.some(({ course }) => course === undefined)) return group;
    const described = group.map(({ run, course }) => `${numberOfLevel(levelOf(cause, run))} ${course}`);
    return described.sort().join();
  };
  return [...groupBy(groups, keyOf).values()].map(([first]) => first);
}

/** Makes a function that gives a spec's family for each of CAUSES, and then for each of the fields. */
function familyFinder(fields: Factor[]): (spec: CompleteSpec) => number[] {
  // A base may hold megabytes of data, so keys are made of numbers that stand for the parts.
  const numberOfPart = numbering<string>();
  const numberOfFamily = numbering<string>();
  const numberedParts = (spec: CompleteSpec): { name: string; id: number }[] =>
    Object.entries(partsOf(spec)).map(([name, part]) => ({ name, id: numberOfPart(canonical(part)) }));

  function familiesOf(spec: CompleteSpec): number[] {
    const parts = numberedParts(spec);
    const idsWithout = (cause: Factor): number[] =>
      parts.map(({ name, id }) => {
        if (name === cause) return 0;
        // Each base snaps a size in its own way.
        return cause === 'base' && name === 'n' ? roughSize(spec) : id;
      });
    // With the field set to one value throughout, only other differences show.
    const idsWithoutField = (field: Factor): number[] =>
      numberedParts(withField(spec, field, 0) as CompleteSpec).map(({ id }) => id);
    return [...CAUSES.map(idsWithout), ...fields.map(idsWithoutField)].map((ids) => numberOfFamily(ids.join()));
  }

  const known = new Map<CompleteSpec, number[]>();
  return (spec) => {
    if (!known.has(spec)) known.set(spec, familiesOf(spec));
    return known.get(spec)!;
  };
}

/** For each factor that can be studied in one solver's runs, the groups in which it alone varies. */
export type Matcher = (runs: Run[]) => Map<Factor, Run[][]>;

/**
 * One serves all the solvers of an analysis, so that each spec is taken apart once.
 * @param fields further factors, from varied-fields.ts
 */
export function matcher(fields: Factor[]): Matcher {
  const familiesOf = familyFinder(fields);
  return (runs) => {
    const numberOfSettings = numbering<string>();
    const numberOfCourse = numbering<string>();
    const entries = runs.map((run): Entry => {
      const course = courseOf(run);
      return {
        run,
        families: familiesOf(run.spec),
        settings: numberOfSettings(settingsKey(run)),
        course: course === undefined ? undefined : numberOfCourse(course),
      };
    });

    const groupsFor = (cause: Factor, k: number): Run[][] => {
      // There are no more settings than runs, so no two pairs give the same number.
      const groups = groupBy(entries, ({ families, settings }) => families[k] * runs.length + settings);
      const varies = (group: Entry[]): boolean =>
        group.some(({ run }) => levelOf(cause, run) !== levelOf(cause, group[0].run));
      const varying = [...groups.values()].filter(varies);
      return withoutCopies(varying, cause).map((group) => group.map(({ run }) => run));
    };
    const studies = [...CAUSES, ...fields].map((cause, k) => [cause, groupsFor(cause, k)] as const);
    return new Map(studies.filter(([, groups]) => groups.length > 0));
  };
}
