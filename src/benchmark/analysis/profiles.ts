// Dolan and Moré, "Benchmarking optimization software with performance profiles", Math. Programming 91, 2002.
// Moré and Wild, "Benchmarking derivative-free optimization algorithms", SIAM J. Optim. 20(1), 2009.
import * as v from 'valibot';
import { choice, optionalFields, validate } from '../../core/support/validate.js';
import { ACCURACIES, succeeded, SUCCESSES, type Run, type Success } from '../run/types.js';
import { evaluationsToReach } from './accuracy.js';
import {
  aboveZero,
  ALWAYS_MEASURED,
  checkCost,
  costOf,
  hasCost,
  IDENTIFICATION,
  termsIn,
  type Cost,
  type CostOptions,
  type SuccessOption,
  type Terms,
} from './pairs/costs.js';
import { commonProblems, type RunTable } from './pairs/problems.js';

/** A step function: from each point's `x` on, the solver has dealt with that `share` of the problems. */
export interface Profile {
  solver: string;
  points: { x: number; share: number }[];
}

export interface ProfileSet {
  kind: 'performance' | 'data' | 'identification';
  /** The tau of a data profile, and otherwise the cost. */
  measure: string;
  /** How many the shares are of. */
  problems: number;
  profiles: Profile[];
}

type Curves = Pick<ProfileSet, 'problems' | 'profiles'>;

/** @param positions where each solver's run of a problem lies on the x axis; Infinity for never */
function curvesOf({ solvers, problems }: RunTable, positions: (problem: Run[]) => number[]): Curves {
  const table = problems.map(positions);
  const profiles = solvers.map((solver, s) => {
    const sorted = table
      .map((row) => row[s])
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    const points = sorted.map((x, k) => ({ x, share: (k + 1) / table.length }));
    return { solver, points: points.filter(({ x }, k) => x !== sorted[k + 1]) };
  });
  return { problems: table.length, profiles };
}

/** Leaves out the solvers that never have the cost, and the problems on which a success lacks it. Neither is a failure. */
export function whereMeasured(table: RunTable, terms: Terms): RunTable {
  if (ALWAYS_MEASURED.includes(terms.cost)) return table;
  const isMeasured = (run: Run): boolean => hasCost(run, terms);
  const isKept = table.solvers.map((_, s) => table.problems.some((problem) => isMeasured(problem[s])));
  const problems = table.problems
    .map((problem) => problem.filter((_, s) => isKept[s]))
    .filter((problem) => problem.every((run) => isMeasured(run) || !succeeded(run, terms.success)))
    .filter((problem) => !IDENTIFICATION.includes(terms.cost) || problem.some(isMeasured));
  return { solvers: table.solvers.filter((_, s) => isKept[s]), problems };
}

/** Each run's cost over the least of any that succeeded. Infinity for a failure. */
export function ratiosToBest(problem: Run[], terms: Terms): number[] {
  const own = problem.map(
    (run) => (succeeded(run, terms.success) ? costOf(run, terms) : undefined) ?? Infinity,
  );
  const costs = aboveZero(own, terms.cost);
  const best = Math.min(...costs);
  return costs.map((cost) => (cost === Infinity ? cost : cost / best));
}

export const performanceSet = (table: RunTable, terms: Terms): ProfileSet => ({
  kind: 'performance',
  measure: terms.cost,
  ...curvesOf(whereMeasured(table, terms), (problem) => ratiosToBest(problem, terms)),
});

/** These profiles ask how far a run got, and by default not how it ended. */
const isBarred = (run: Run, success?: Success): boolean => success === 'solved' && !succeeded(run, success);

export function dataSet(table: RunTable, tau: number, success?: Success): ProfileSet {
  const positionsOf = (problem: Run[]): number[] =>
    evaluationsToReach(problem, tau).map((evaluations, s) =>
      isBarred(problem[s], success) ? Infinity : evaluations / (problem[s].spec.n + 1),
    );
  return { kind: 'data', measure: tau.toExponential(), ...curvesOf(table, positionsOf) };
}

/** x is the evaluation from which on the bounds were right. The cost is one of IDENTIFICATION. */
export function identificationSet(table: RunTable, terms: Terms): ProfileSet {
  const positionOf = (run: Run): number =>
    isBarred(run, terms.success) ? Infinity : (costOf(run, terms) ?? Infinity);
  const curves = curvesOf(whereMeasured(table, terms), (problem) => problem.map(positionOf));
  return { kind: 'identification', measure: terms.cost, ...curves };
}

/**
 * x is a solver's cost on a problem over the least cost of any solver that succeeded on it. By default any stationary
 * point is a success. A solver that does not report the cost has no profile.
 */
export function performanceProfiles(
  runs: readonly Run[],
  cost: Cost = 'evaluations',
  options: Omit<CostOptions, 'cost'> = {},
): Profile[] {
  validate(v.string('text'), cost, 'cost', 'invalid-argument');
  const terms = { ...termsIn(options), cost: termsIn({ cost }).cost };
  checkCost(terms.cost, runs, 'cost');
  return performanceSet(commonProblems(runs), terms).profiles;
}

const successSchema = optionalFields({ success: choice(SUCCESSES) });

/**
 * x is the evaluations, in units of n + 1, that it took to bring f - fL down to `tau` times its value at the start.
 * fL is f* where xbar is known to be global, and otherwise the lowest value that any of the solvers found.
 * By default it does not matter how the run ended. With `success: 'solved'` it must also have succeeded.
 */
export function dataProfiles(
  runs: readonly Run[],
  tau: (typeof ACCURACIES)[number] = 1e-5,
  options: SuccessOption = {},
): Profile[] {
  validate(v.picklist(ACCURACIES, `one of ${ACCURACIES.join(', ')}`), tau, 'tau', 'invalid-argument');
  const { success } = validate<SuccessOption>(successSchema, options, 'options', 'invalid-argument');
  return dataSet(commonProblems(runs), tau, success).profiles;
}
