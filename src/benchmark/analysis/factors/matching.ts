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

const PARTS = [...Object.keys(FACTORS), 'rest'];

/** Makes a function that gives a spec's family for a factor: a number that those share which differ in nothing else. */
function familyFinder(): (spec: CompleteSpec, factor: Factor) => number {
  // A base may hold megabytes of data, so keys are made of numbers that stand for the parts.
  const numberOfPart = numbering<string>();
  const numberOfFamily = numbering<string>();
  const placeOf = numbering<Factor>();
  const known = new Map<CompleteSpec, { parts: number[]; families: number[] }>();

  function numberedParts(spec: CompleteSpec): number[] {
    const parts = partsOf(spec);
    return PARTS.map((name) => numberOfPart(canonical(parts[name])));
  }

  function partsWithout(factor: Factor, spec: CompleteSpec, parts: number[]): number[] {
    // With a field set to one value throughout, only other differences show.
    if (!Object.hasOwn(FACTORS, factor)) return numberedParts(withField(spec, factor, 0) as CompleteSpec);
    const others = parts.with(PARTS.indexOf(factor), 0);
    // Each base snaps a size in its own way.
    return factor === 'base' ? others.with(PARTS.indexOf('n'), roughSize(spec)) : others;
  }

  return (spec, factor) => {
    let entry = known.get(spec);
    if (!entry) known.set(spec, (entry = { parts: numberedParts(spec), families: [] }));
    return (entry.families[placeOf(factor)] ??= numberOfFamily(
      partsWithout(factor, spec, entry.parts).join(),
    ));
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
  const knownAlike = new WeakMap<Run[], Run[][]>();

  /** Each factor asks this of the same runs. */
  function bySettings(runs: Run[]): Run[][] {
    if (!knownAlike.has(runs)) knownAlike.set(runs, [...groupBy(runs, settingsKey).values()]);
    return knownAlike.get(runs)!;
  }

  const families: Matcher['families'] = (runs, factor) =>
    bySettings(runs).flatMap((alike) => [...groupBy(alike, ({ spec }) => familyOf(spec, factor)).values()]);

  function studies(runs: Run[]): Map<Factor, Member[][]> {
    const courses = repeatedCourses(runs);
    const groupsFor = (cause: Factor): Member[][] => {
      const first = runs.length > 0 && levelOf(cause, runs[0]);
      if (runs.every((run) => levelOf(cause, run) === first)) return [];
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
