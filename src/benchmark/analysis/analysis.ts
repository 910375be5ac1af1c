// The figures of a report. The page, the terminal summary and the CSV files all show these.
import type { Reason } from '../../core/judge/index.js';
import { groupBy } from '../../core/support/group-by.js';
import { canonical, constant, limitsKey, problemKey } from '../run/identity.js';
import {
  ACCURACIES,
  isFalseClaim,
  OUTCOMES,
  reasonOf,
  succeeded,
  type Outcome,
  type Run,
  type Success,
} from '../run/types.js';
import { currentRuns } from '../run/variants.js';
import { compareLevels, FACTORS, levelOf, type Factor, type Level } from './factors/factors.js';
import { matcher } from './factors/matching.js';
import { variedFields } from './factors/varied-fields.js';
import { findingsOf, type Finding } from './findings/of-solver.js';
import { rivalriesIn, type Rivalry } from './findings/rivals.js';
import { situationsOf, type Situation } from './findings/situations.js';
import {
  COSTS,
  costOf,
  dataProfiles,
  performanceProfiles,
  solversOf,
  type Profile,
} from './pairs/profiles.js';
import { rulesNote } from './settings.js';
import { median } from './statistics/averages.js';
import { timingWarningOn } from './timing.js';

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
  /** The solver's own settings, if it was given any. */
  options?: Run['options'];
  /** What ran it, such as "SciPy 1.18.1, ...", for each different one that the runs record. */
  software: string[];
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
  /** The factors that are fields of the specs, beyond those that every report knows. */
  fields: Factor[];
  findings: Finding[];
  /** Each solver against the one that succeeds most often. */
  comparisons: Rivalry[];
  /** The labelled problems on which a solver did not succeed. */
  situations: Situation[];
  notes: string[];
  /** Where the solvers' seconds cannot be compared. It is among the notes too. */
  timingWarning?: string;
}

export function countReasons(runs: Run[]): SolverSummary['reasons'] {
  const counts: SolverSummary['reasons'] = {};
  for (const reason of runs.map(reasonOf).sort()) if (reason) counts[reason] = (counts[reason] ?? 0) + 1;
  return counts;
}

const successesIn = (runs: Run[], success: Success): Run[] => runs.filter((run) => succeeded(run, success));

function tally(solver: string, runs: Run[], success: Success): Tally {
  // One pass, since this is done for each level of each factor.
  const costs: number[] = [];
  let solved = 0;
  let stationary = 0;
  for (const run of runs) {
    if (succeeded(run, 'solved')) solved++;
    if (succeeded(run, 'stationary')) stationary++;
    if (succeeded(run, success)) costs.push(costOf(run, 'evaluations'));
  }
  return {
    solver,
    runs: runs.length,
    solved,
    stationary,
    successes: costs.length,
    medianEvaluations: median(costs),
  };
}

function summarise(solver: string, runs: Run[], success: Success): SolverSummary {
  const counts = OUTCOMES.map(
    (outcome) => [outcome, runs.filter((run) => run.outcome === outcome).length] as const,
  );
  return {
    ...tally(solver, runs, success),
    options: runs[0].options,
    software: [...new Set(runs.flatMap(({ solverSoftware }) => solverSoftware ?? []))].sort(),
    outcomes: Object.fromEntries(counts.filter(([, count]) => count > 0)),
    reasons: countReasons(runs),
    falseClaims: runs.filter(isFalseClaim).length,
    callsOutsideBox: runs.reduce((sum, { measures }) => sum + (measures?.callsOutsideBox ?? 0), 0),
    medianSeconds: median(successesIn(runs, success).map((run) => costOf(run, 'seconds'))),
  };
}

/** In the order of the solvers' names. */
const bySolver = (runs: Run[]): [solver: string, own: Run[]][] =>
  [...groupBy(runs, ({ solver }) => solver)].sort(([a], [b]) => compareLevels(a, b));

export function byFactor(factor: Factor, runs: Run[], success: Success): Analysis['factors'][number] {
  const groups = groupBy(runs, (run) => levelOf(factor, run));
  if (groups.size < 2) return { factor, rows: [] };
  const rows = [...groups]
    .sort(([a], [b]) => compareLevels(a, b))
    .flatMap(([level, group]) =>
      bySolver(group).map(([solver, own]) => ({ level, ...tally(solver, own, success) })),
    );
  return { factor, rows };
}

/** @param byProblem the runs that count, of each problem */
function notesOn(given: readonly Run[], byProblem: Run[][]): string[] {
  const runs = byProblem.flat();
  const problems = byProblem.length;
  const solvers = solversOf(runs).length;
  const common = byProblem.filter(({ length }) => length === solvers).length;
  const varies = (keyOf: (run: Run) => string): boolean => {
    const first = runs.length > 0 && keyOf(runs[0]);
    return runs.some((run) => keyOf(run) !== first);
  };
  const lower = runs.filter((run) => reasonOf(run) === 'lower-value');
  const refuting = lower.filter(({ verdict }) => verdict!.status === 'solved');
  const below = lower.filter(({ verdict }) => verdict!.status !== 'solved');
  const lowest = below.reduce((least, { verdict }) => Math.min(least, verdict!.valueGap), 0);
  return [
    below.length > 0 &&
      `${below.length} of the runs found a value below f*, by up to ${(-lowest).toPrecision(4)}: the known solution is not the global minimiser there.`,
    refuting.length > 0 &&
      `${refuting.length} of the runs found a value below f* where the known solution was said to be global. That is a fault of boxgen or of a declared guarantee, and they count as solved.`,
    given.length > runs.length &&
      `${given.length - runs.length} runs repeat a solver on a problem; the last of each counts.`,
    common < problems &&
      `The profiles cover only the ${common} of ${problems} problems that every solver has run.`,
    varies(limitsKey) && 'The runs differ in their budgets or tolerances.',
    varies(({ packageVersion }) => canonical([packageVersion])) &&
      'The runs come from different versions of boxgen.',
    rulesNote(runs),
  ].filter((note) => typeof note === 'string');
}

const lastOfEachSolver = (runs: Run[]): Run[] => bySolver(runs).map(([, own]) => own.at(-1)!);

function findingsOfAll(ofEachSolver: Run[][], success: Success, fields: Factor[]): Finding[] {
  const match = matcher(fields);
  return ofEachSolver.flatMap((own) => findingsOf(own, success, match));
}

export function analyse(given: readonly Run[], success: Success = 'stationary'): Analysis {
  const current = currentRuns(given);
  const byProblem = [...groupBy(current.runs, problemKey)]
    .sort(([a], [b]) => compareLevels(a, b))
    .map(([, alike]) => lastOfEachSolver(alike));
  const runs = byProblem.flat();
  const solvers = bySolver(runs);
  const timingWarning = timingWarningOn(runs);
  const fields = variedFields(byProblem.map(([{ spec }]) => spec));
  return {
    success,
    runs,
    problems: byProblem.length,
    solvers: solvers.map(([solver, own]) => summarise(solver, own, success)),
    factors: [...Object.keys(FACTORS), ...fields]
      .map((factor) => byFactor(factor, runs, success))
      .filter(({ rows }) => rows.length > 0),
    fields,
    findings: findingsOfAll(
      solvers.map(([, own]) => own),
      success,
      fields,
    ),
    comparisons: solvers.length > 1 ? rivalriesIn(withShortSpecs(runs), success) : [],
    situations: solvers.flatMap(([, own]) => situationsOf(own, success)),
    notes: [...current.notes, ...notesOn(current.runs, byProblem), ...(timingWarning ? [timingWarning] : [])],
    timingWarning,
  };
}

/** Each profile tells problems apart by their whole specs, which is slow. These stand-ins have only n and a number. */
export function withShortSpecs(runs: Run[]): Run[] {
  return [...groupBy(runs, problemKey).values()].flatMap((alike, seed) => {
    const spec = constant({ version: 1, base: '', n: alike[0].spec.n, seed, start: 'projected' } as const);
    return alike.map((run) => ({ ...run, spec, fingerprint: undefined }));
  });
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
