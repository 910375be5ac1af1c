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
import { ACCURACIES, OUTCOMES, succeeded, type Outcome, type Run } from '../../benchmark/run-types.js';
import { canonical } from '../../benchmark/suite.js';
import { FACTORS, type Factor, type Level } from './factors.js';

export interface Tally {
  solver: string;
  runs: number;
  successes: number;
  /** Over the successes; null without any. */
  medianEvaluations: number | null;
}

export interface SolverSummary extends Tally {
  outcomes: Partial<Record<Outcome, number>>;
  /** Runs in which the solver said that it had succeeded, and had not. */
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
  /** Without repeats, in an order that does not depend on how they were run. */
  runs: Run[];
  problems: number;
  solvers: SolverSummary[];
  profiles: ProfileSet[];
  /** Only factors that vary, with levels in order. */
  factors: { factor: Factor; rows: (Tally & { level: Level })[] }[];
  notes: string[];
}

function median(values: number[]): number | null {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return sorted.length === 0 ? null : (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

function tally(solver: string, runs: Run[]): Tally {
  const successes = runs.filter(succeeded);
  return {
    solver,
    runs: runs.length,
    successes: successes.length,
    medianEvaluations: median(successes.map((run) => costOf(run, 'evaluations'))),
  };
}

function summarise(solver: string, runs: Run[]): SolverSummary {
  const counts = OUTCOMES.map(
    (outcome) => [outcome, runs.filter((run) => run.outcome === outcome).length] as const,
  );
  return {
    ...tally(solver, runs),
    outcomes: Object.fromEntries(counts.filter(([, count]) => count > 0)),
    falseClaims: runs.filter((run) => run.claimedSuccess && !succeeded(run)).length,
    callsOutsideBox: runs.reduce((sum, { measures }) => sum + (measures?.callsOutsideBox ?? 0), 0),
    medianSeconds: median(runs.filter(succeeded).map((run) => costOf(run, 'seconds'))),
  };
}

const compare = (a: Level, b: Level): number => Number(a > b) - Number(a < b);

/** Sizes that snapped differently for different bases, such as 999 and 1024, are one level. */
const levelOf = (factor: Factor, { spec }: Run): Level =>
  factor === 'n' ? Number(spec.n.toPrecision(1)) : FACTORS[factor](spec);

function byFactor(factor: Factor, runs: Run[]): Analysis['factors'][number] {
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
        ),
      })),
    );
  return { factor, rows: groups.size > 1 ? rows : [] };
}

function notesOn(given: readonly Run[], runs: Run[], problems: number): string[] {
  const common = commonProblems(runs).length;
  const varies = (part: (run: Run) => unknown): boolean =>
    new Set(runs.map((run) => canonical(part(run)))).size > 1;
  return [
    given.length > runs.length &&
      `${given.length - runs.length} runs repeat a solver on a problem; the last of each counts.`,
    common < problems &&
      `The profiles cover only the ${common} of ${problems} problems that every solver has run.`,
    varies(({ budget, tolerances }) => [budget, tolerances]) &&
      'The runs differ in their budgets or tolerances.',
    varies(({ packageVersion }) => packageVersion) && 'The runs come from different versions of boxgen.',
  ].filter((note) => note !== false);
}

export function analyse(given: readonly Run[]): Analysis {
  const latest = new Map(given.map((run) => [`${canonical(run.spec)}\n${run.solver}`, run]));
  const runs = [...latest].sort(([a], [b]) => compare(a, b)).map(([, run]) => run);
  const problems = new Set(runs.map(({ spec }) => canonical(spec))).size;
  return {
    runs,
    problems,
    solvers: solversOf(runs).map((solver) =>
      summarise(
        solver,
        runs.filter((run) => run.solver === solver),
      ),
    ),
    profiles: [
      ...COSTS.map((cost): ProfileSet => ({
        kind: 'performance',
        measure: cost,
        profiles: performanceProfiles(runs, cost),
      })),
      ...ACCURACIES.map((tau): ProfileSet => ({
        kind: 'data',
        measure: tau.toExponential(),
        profiles: dataProfiles(runs, tau),
      })),
    ],
    factors: (Object.keys(FACTORS) as Factor[])
      .map((factor) => byFactor(factor, runs))
      .filter(({ rows }) => rows.length > 0),
    notes: notesOn(given, runs, problems),
  };
}
