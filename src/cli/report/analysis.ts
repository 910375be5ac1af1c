// The figures of a report. The page, the terminal summary and the CSV files all show these.
import {
  commonProblems,
  COSTS,
  costOf,
  dataProfiles,
  performanceProfiles,
  solversOf,
  type Profile,
} from '../../benchmark/profiles.js';
import { canonical, problemKey } from '../../benchmark/identity.js';
import {
  ACCURACIES,
  isFalseClaim,
  OUTCOMES,
  succeeded,
  type Outcome,
  type Run,
  type Success,
} from '../../benchmark/run-types.js';
import type { Reason } from '../../core/problem/types.js';
import { FACTORS, type Factor, type Level } from './factors.js';

export interface Tally {
  solver: string;
  runs: number;
  solved: number;
  /** Solved, or at another stationary point. */
  stationary: number;
  /** One of those two, as the analysis says. */
  successes: number;
  /** Over the successes; null without any. */
  medianEvaluations: number | null;
}

export interface SolverSummary extends Tally {
  outcomes: Partial<Record<Outcome, number>>;
  /** Why the returned points were not solved. */
  reasons: Partial<Record<Reason, number>>;
  /** Runs in which the solver said that it had succeeded, and had not even met the tolerance that it was given. */
  falseClaims: number;
  callsOutsideBox: number;
  medianSeconds: number | null;
}

export interface ProfileSet {
  kind: 'performance' | 'data';
  /** The cost of a performance profile, or the tau of a data profile. */
  measure: string;
  profiles: Profile[];
}

export interface Analysis {
  success: Success;
  /** Without repeats, in an order that does not depend on how they were run. */
  runs: Run[];
  problems: number;
  solvers: SolverSummary[];
  /** Only factors that vary, with levels in order. */
  factors: { factor: Factor; rows: (Tally & { level: Level })[] }[];
  notes: string[];
}

function median(values: number[]): number | null {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return sorted.length === 0 ? null : (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Older result files have no reasons, but a stationary point below f* shows in them all the same. */
export function reasonOf({ verdict }: Run): Reason | undefined {
  const below = verdict?.status === 'other-stationary-point' && verdict.valueGap < 0;
  return verdict?.reason ?? (below ? 'lower-value' : undefined);
}

export function countReasons(runs: Run[]): SolverSummary['reasons'] {
  const counts: SolverSummary['reasons'] = {};
  for (const reason of runs.map(reasonOf).sort()) if (reason) counts[reason] = (counts[reason] ?? 0) + 1;
  return counts;
}

const successesIn = (runs: Run[], success: Success): Run[] => runs.filter((run) => succeeded(run, success));

function tally(solver: string, runs: Run[], success: Success): Tally {
  const successes = successesIn(runs, success);
  return {
    solver,
    runs: runs.length,
    solved: successesIn(runs, 'solved').length,
    stationary: successesIn(runs, 'stationary').length,
    successes: successes.length,
    medianEvaluations: median(successes.map((run) => costOf(run, 'evaluations'))),
  };
}

function summarise(solver: string, runs: Run[], success: Success): SolverSummary {
  const counts = OUTCOMES.map(
    (outcome) => [outcome, runs.filter((run) => run.outcome === outcome).length] as const,
  );
  return {
    ...tally(solver, runs, success),
    outcomes: Object.fromEntries(counts.filter(([, count]) => count > 0)),
    reasons: countReasons(runs),
    falseClaims: runs.filter(isFalseClaim).length,
    callsOutsideBox: runs.reduce((sum, { measures }) => sum + (measures?.callsOutsideBox ?? 0), 0),
    medianSeconds: median(successesIn(runs, success).map((run) => costOf(run, 'seconds'))),
  };
}

const compare = (a: Level, b: Level): number => Number(a > b) - Number(a < b);

/** Sizes that snapped differently for different bases, such as 999 and 1024, are one level. */
const levelOf = (factor: Factor, { spec }: Run): Level =>
  factor === 'n' ? Number(spec.n.toPrecision(1)) : FACTORS[factor](spec);

function byFactor(factor: Factor, runs: Run[], success: Success): Analysis['factors'][number] {
  const groups = new Map<Level, Run[]>();
  for (const run of runs) {
    const level = levelOf(factor, run);
    if (!groups.get(level)?.push(run)) groups.set(level, [run]);
  }
  const rows = [...groups]
    .sort(([a], [b]) => compare(a, b))
    .flatMap(([level, group]) =>
      solversOf(group).map((solver) => ({
        level,
        ...tally(
          solver,
          group.filter((run) => run.solver === solver),
          success,
        ),
      })),
    );
  return { factor, rows: groups.size > 1 ? rows : [] };
}

function notesOn(given: readonly Run[], runs: Run[], problems: number): string[] {
  const common = commonProblems(runs).length;
  const varies = (part: (run: Run) => unknown): boolean =>
    new Set(runs.map((run) => canonical(part(run)))).size > 1;
  const below = runs.filter((run) => reasonOf(run) === 'lower-value');
  const lowest = below.reduce((least, { verdict }) => Math.min(least, verdict!.valueGap), 0);
  return [
    below.length > 0 &&
      `${below.length} of the runs found a value below f*, by up to ${(-lowest).toPrecision(4)}: the known solution is not the global minimiser there.`,
    given.length > runs.length &&
      `${given.length - runs.length} runs repeat a solver on a problem; the last of each counts.`,
    common < problems &&
      `The profiles cover only the ${common} of ${problems} problems that every solver has run.`,
    varies(({ budget, tolerances }) => [budget, tolerances]) &&
      'The runs differ in their budgets or tolerances.',
    varies(({ packageVersion }) => packageVersion) && 'The runs come from different versions of boxgen.',
  ].filter((note) => note !== false);
}

export function analyse(given: readonly Run[], success: Success = 'stationary'): Analysis {
  const latest = new Map(given.map((run) => [`${problemKey(run)}\n${run.solver}`, run]));
  const runs = [...latest].sort(([a], [b]) => compare(a, b)).map(([, run]) => run);
  const problems = new Set(runs.map(problemKey)).size;
  const runsOf = (solver: string): Run[] => runs.filter((run) => run.solver === solver);
  return {
    success,
    runs,
    problems,
    solvers: solversOf(runs).map((solver) => summarise(solver, runsOf(solver), success)),
    factors: (Object.keys(FACTORS) as Factor[])
      .map((factor) => byFactor(factor, runs, success))
      .filter(({ rows }) => rows.length > 0),
    notes: notesOn(given, runs, problems),
  };
}

export const performanceSets = (runs: Run[], success?: Success): ProfileSet[] =>
  COSTS.map((cost) => ({
    kind: 'performance',
    measure: cost,
    profiles: performanceProfiles(runs, cost, { success }),
  }));

export const dataSets = (runs: Run[], success?: Success): ProfileSet[] =>
  ACCURACIES.map((tau) => ({
    kind: 'data',
    measure: tau.toExponential(),
    profiles: dataProfiles(runs, tau, { success }),
  }));
