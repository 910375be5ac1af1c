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

interface Part {
  name: string;
  id: number;
}

/** Makes a function that gives a spec's family for a factor: a number that those share which differ in nothing else. */
function familyFinder(): (spec: CompleteSpec, factor: Factor) => number {
  // A base may hold megabytes of data, so keys are made of numbers that stand for the parts.
  const numberOfPart = numbering<string>();
  const numberOfFamily = numbering<string>();
  const numberedParts = (spec: CompleteSpec): Part[] =>
    Object.entries(partsOf(spec)).map(([name, part]) => ({ name, id: numberOfPart(canonical(part)) }));

  const known = new Map<CompleteSpec, { parts: Part[]; families: Record<Factor, number> }>();

  function idsWithout(factor: Factor, spec: CompleteSpec, parts: Part[]): number[] {
    // With a field set to one value throughout, only other differences show.
    if (!Object.hasOwn(FACTORS, factor))
      return numberedParts(withField(spec, factor, 0) as CompleteSpec).map(({ id }) => id);
    return parts.map(({ name, id }) => {
      if (name === factor) return 0;
      // Each base snaps a size in its own way.
      return factor === 'base' && name === 'n' ? roughSize(spec) : id;
    });
  }

  return (spec, factor) => {
    if (!known.has(spec)) known.set(spec, { parts: numberedParts(spec), families: {} });
    const { parts, families } = known.get(spec)!;
    if (!Object.hasOwn(families, factor))
      families[factor] = numberOfFamily(idsWithout(factor, spec, parts).join());
    return families[factor];
  };
}

/** Both take the runs of one solver. */
export interface Matcher {
  /** The groups of runs that differ in nothing but the factor. A group may be a single run. */
  families(runs: Run[], factor: Factor): Run[][];
  /** For each factor that can be studied, the groups in which it alone varies. */
  studies(runs: Run[]): Map<Factor, Member[][]>;
}

/**
 * One serves all the solvers of an analysis, so that each spec is taken apart once.
 * @param fields further factors to study, from varied-fields.ts
 */
export function matcher(fields: Factor[]): Matcher {
  const familyOf = familyFinder();
  const numberOfSettings = numbering<string>();
  const knownSettings = new Map<Run, number>();

  function settingsOf(run: Run): number {
    if (!knownSettings.has(run)) knownSettings.set(run, numberOfSettings(settingsKey(run)));
    return knownSettings.get(run)!;
  }

  const families: Matcher['families'] = (runs, factor) =>
    [...groupBy(runs, settingsOf).values()].flatMap((alike) => [
      ...groupBy(alike, ({ spec }) => familyOf(spec, factor)).values(),
    ]);

  function studies(runs: Run[]): Map<Factor, Member[][]> {
    const courses = repeatedCourses(runs);
    const groupsFor = (cause: Factor): Member[][] => {
      if (runs.every((run) => levelOf(cause, run) === levelOf(cause, runs[0]))) return [];
      const groups = families(runs, cause).map((group) =>
        group.map((run) => ({ run, level: levelOf(cause, run) })),
      );
      const varying = groups.filter((group) => group.some(({ level }) => level !== group[0].level));
      return withoutCopies(varying, courses);
    };
    const all = [...CAUSES, ...fields].map((cause) => [cause, groupsFor(cause)] as const);
    return new Map(all.filter(([, groups]) => groups.length > 0));
  }

  return { families, studies };
}
