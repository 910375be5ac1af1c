// Groups runs that differ in one factor and in nothing else, so that no other difference can pass for its effect.
import type { CompleteSpec } from '../../../core/spec/types.js';
import { groupBy } from '../../../core/support/group-by.js';
import { canonical, limitsKey } from '../../run/identity.js';
import type { Run } from '../../run/types.js';
import { withField } from '../../suites/vary.js';
import { numbering } from './numbering.js';
import { historyKey } from './trace.js';
import { FACTORS, levelOf, lowerSideShare, roughSize, type Factor, type Level } from './factors.js';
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
  return (
    history &&
    history + JSON.stringify([outcome, measures!.evaluations.total, verdict?.value, verdict?.distance])
  );
}

/** A run, with its level of the factor that is being studied. */
export interface Member {
  run: Run;
  level: Level;
}

/** For each run that has the same course as another, a number that stands for the course. */
function repeatedCourses(runs: Run[]): Map<Run, number> {
  const repeats = [...groupBy(runs, courseOf)].filter(([course, alike]) => course && alike.length > 1);
  return new Map(repeats.flatMap(([, alike], k) => alike.map((run) => [run, k] as const)));
}

/** A field may change nothing, as `degenerateValues` without degenerate bounds. Such copies are no further evidence. */
function withoutCopies(groups: Member[][], courses: Map<Run, number>): Member[][] {
  const seen = new Set<string>();
  return groups.filter((group) => {
    if (!group.every(({ run }) => courses.has(run))) return true;
    const described = group.map(({ run, level }) => JSON.stringify([level, courses.get(run)]));
    const key = described.sort().join();
    const isFirst = !seen.has(key);
    seen.add(key);
    return isFirst;
  });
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
    return [...CAUSES.map(idsWithout), ...fields.map(idsWithoutField)].map((ids) =>
      numberOfFamily(ids.join()),
    );
  }

  const known = new Map<CompleteSpec, number[]>();
  return (spec) => {
    if (!known.has(spec)) known.set(spec, familiesOf(spec));
    return known.get(spec)!;
  };
}

/** For each factor that can be studied in one solver's runs, the groups in which it alone varies. */
export type Matcher = (runs: Run[]) => Map<Factor, Member[][]>;

/**
 * One serves all the solvers of an analysis, so that each spec is taken apart once.
 * @param fields further factors, from varied-fields.ts
 */
export function matcher(fields: Factor[]): Matcher {
  const familiesOf = familyFinder(fields);
  return (runs) => {
    const numberOfSettings = numbering<string>();
    const settings = runs.map((run) => numberOfSettings(settingsKey(run)));
    const settingsCount = new Set(settings).size;
    const families = runs.map(({ spec }) => familiesOf(spec));
    const courses = repeatedCourses(runs);

    const groupsFor = (cause: Factor, place: number): Member[][] => {
      const levels = runs.map((run) => levelOf(cause, run));
      if (levels.every((level) => level === levels[0])) return [];
      const groups = groupBy([...runs.keys()], (k) => families[k][place] * settingsCount + settings[k]);
      const varying = [...groups.values()].filter((group) =>
        group.some((k) => levels[k] !== levels[group[0]]),
      );
      const members = varying.map((group) => group.map((k) => ({ run: runs[k], level: levels[k] })));
      return withoutCopies(members, courses);
    };
    const studies = [...CAUSES, ...fields].map((cause, place) => [cause, groupsFor(cause, place)] as const);
    return new Map(studies.filter(([, groups]) => groups.length > 0));
  };
}
