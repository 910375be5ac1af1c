// The figures of a report. The page, the terminal summary and the CSV files all show these.
import type { Reason } from '../../core/judge/index.js';
import { groupBy } from '../../core/support/group-by.js';
import { canonical, constant, limitsKey, problemKey } from '../run/identity.js';
import { isFalseClaim, OUTCOMES, reasonOf, succeeded, type Outcome, type Run } from '../run/types.js';
import { currentRuns } from '../run/variants.js';
import { breakdownBy, type Breakdown } from './breakdown.js';
import { compareLevels, FACTORS, type Factor } from './factors/factors.js';
import { matcher } from './factors/matching.js';
import { numbering } from './factors/numbering.js';
import { variedFields } from './factors/varied-fields.js';
import { findingsOf, type Finding } from './findings/of-solver.js';
import { rivalriesIn, type Rivalry } from './findings/rivals.js';
import { situationsOf, type Situation } from './findings/situations.js';
import {
  hasCost,
  termsIn,
  usesSecondOrder,
  shortNameOf,
  type CostOptions,
  type Terms,
} from './pairs/costs.js';
import { baseKey, commonProblems, solversOf, type RunTable } from './pairs/problems.js';
import { rankingIn } from './ranking.js';
import { countingNote, rulesNote } from './settings.js';
import { countsOf, hasUsedBudget, medianOf, mediansOf, type Counts, type Medians } from './tally.js';
import { timingWarningOn } from './timing.js';

/** The medians are over its successes. */
export interface SolverSummary extends Counts, Medians {
  solver: string;
  /** The solver's own settings, if it was given any. */
  options?: Run['options'];
  /** What ran it, such as "SciPy 1.18.1, ...", for each different one that the runs record. */
  software: string[];
  outcomes: Partial<Record<Outcome, number>>;
  /** Why the returned points were not solved. */
  reasons: Partial<Record<Reason, number>>;
  /** Runs in which the solver said that it had succeeded, and had not even met the tolerance that it was given. */
  falseClaims: number;
  /** Successes that used their whole budget of evaluations. */
  atBudget: number;
  callsOutsideBox: number;
  usesSecondDerivatives: boolean;
  medianSeconds: number | null;
}

export interface Analysis extends Terms {
  /** Without repeats, in an order that does not depend on how they were run. */
  runs: Run[];
  problems: number;
  /** The best first. */
  solvers: SolverSummary[];
  /** Which did best, in words. Absent for a single solver. */
  best?: string;
  /** The problems that all solvers have run. */
  table: RunTable;
  /** Only factors that vary, with levels in order. */
  factors: Breakdown[];
  /** The factors that are fields of the specs, beyond those that every report knows. */
  fields: Factor[];
  findings: Finding[];
  /** Each solver against the best. */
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

/** @param runs those of one solver */
function summarise(runs: Run[], terms: Terms): SolverSummary {
  const counts = OUTCOMES.map(
    (outcome) => [outcome, runs.filter((run) => run.outcome === outcome).length] as const,
  );
  const successes = runs.filter((run) => succeeded(run, terms.success));
  return {
    solver: runs[0].solver,
    ...countsOf(runs, terms),
    ...mediansOf(successes, terms),
    options: runs[0].options,
    software: [...new Set(runs.flatMap(({ solverSoftware }) => solverSoftware ?? []))].sort(),
    outcomes: Object.fromEntries(counts.filter(([, count]) => count > 0)),
    reasons: countReasons(runs),
    falseClaims: runs.filter(isFalseClaim).length,
    atBudget: successes.filter(hasUsedBudget).length,
    callsOutsideBox: runs.reduce((sum, { measures }) => sum + (measures?.callsOutsideBox ?? 0), 0),
    usesSecondDerivatives: runs.some(usesSecondOrder),
    medianSeconds: medianOf(successes, { ...terms, cost: 'seconds' }),
  };
}

/** The runs of each solver, in the order of the names. */
function bySolver(runs: Run[], names: string[]): Run[][] {
  const groups = groupBy(runs, ({ solver }) => solver);
  return names.map((name) => groups.get(name)!);
}

/** By any factor, even one that the analysis has not found. */
export function byFactor(factor: Factor, analysis: Analysis): Breakdown {
  const { factors, runs, table } = analysis;
  const found = factors.find((breakdown) => breakdown.factor === factor);
  return found ?? breakdownBy(factor, bySolver(runs, table.solvers), analysis, matcher([]));
}

/** Those that use second derivatives, if some others do not. */
export function secondOrderSolvers({ solvers }: Pick<Analysis, 'solvers'>): string[] {
  const users = solvers.filter(({ usesSecondDerivatives }) => usesSecondDerivatives);
  return users.length < solvers.length ? users.map(({ solver }) => solver) : [];
}

function notesOnCost(ofEachSolver: Run[][], terms: Terms): string[] {
  const lacking = ofEachSolver.filter((own) => own.every((run) => !hasCost(run, terms)));
  if (lacking.length === 0 || terms.cost === 'evaluations') return [];
  const names = lacking.map(([{ solver }]) => solver).join(', ');
  return [
    `No run of ${names} has a value of ${shortNameOf(terms.cost)}, so the figures of that cost leave them out.`,
  ];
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
    countingNote(runs),
  ].filter((note) => typeof note === 'string');
}

const lastOfEachSolver = (runs: Run[]): Run[] => bySolver(runs, solversOf(runs)).map((own) => own.at(-1)!);

/** A run whose process died has no counts, and must be at its problem's level of a factor all the same. */
function withActiveCounts(alike: Run[]): Run[] {
  const activeCounts = alike.find((run) => run.activeCounts)?.activeCounts;
  return activeCounts ? alike.map((run) => (run.activeCounts ? run : { ...run, activeCounts })) : alike;
}

/** Pairing tells problems apart by their whole specs, which is slow. These stand-ins have only a base and a number. */
function withShortSpecs(byProblem: Run[][]): Run[] {
  const numberOfBase = numbering<string>();
  return byProblem.flatMap((alike, seed) => {
    const base = String(numberOfBase(baseKey(alike[0].spec)));
    const spec = constant({ version: 1, base, n: 1, seed, start: 'projected' } as const);
    return alike.map((run) => ({ ...run, spec, fingerprint: undefined }));
  });
}

export function analyse(given: readonly Run[], options: CostOptions = {}): Analysis {
  const terms = termsIn(options);
  const current = currentRuns(given);
  const byProblem = [...groupBy(current.runs, problemKey)]
    .sort(([a], [b]) => compareLevels(a, b))
    .map(([, alike]) => withActiveCounts(lastOfEachSolver(alike)));
  const runs = byProblem.flat();
  const { names, best } = rankingIn(commonProblems(runs), terms);
  const table = commonProblems(runs, names);
  const ofEachSolver = bySolver(runs, names);
  const timingWarning = timingWarningOn(runs);
  const fields = variedFields(byProblem.map(([{ spec }]) => spec));
  const match = matcher(fields);
  return {
    ...terms,
    runs,
    problems: byProblem.length,
    solvers: ofEachSolver.map((own) => summarise(own, terms)),
    best,
    table,
    factors: [...Object.keys(FACTORS), ...fields]
      .map((factor) => breakdownBy(factor, ofEachSolver, terms, match))
      .filter(({ rows }) => rows.length > 0),
    fields,
    findings: ofEachSolver.flatMap((own) => findingsOf(own, terms, match)),
    comparisons: names.length > 1 ? rivalriesIn(bySolver(withShortSpecs(byProblem), names), terms) : [],
    situations: ofEachSolver.flatMap((own) => situationsOf(own, terms.success)),
    notes: [
      ...current.notes,
      ...notesOn(current.runs, byProblem),
      ...notesOnCost(ofEachSolver, terms),
      ...(timingWarning ? [timingWarning] : []),
    ],
    timingWarning,
  };
}
