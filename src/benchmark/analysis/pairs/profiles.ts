// Dolan and Moré, "Benchmarking optimization software with performance profiles", Math. Programming 91, 2002.
// Moré and Wild, "Benchmarking derivative-free optimization algorithms", SIAM J. Optim. 20(1), 2009.
import * as v from 'valibot';
import { groupBy } from '../../../core/support/group-by.js';
import { choice, optionalFields, validate } from '../../../core/support/validate.js';
import { problemKey } from '../../run/identity.js';
import { ACCURACIES, succeeded, SUCCESSES, type Run, type Success } from '../../run/types.js';

/** A step function: from each point's `x` on, the solver has dealt with that `share` of the problems. */
export interface Profile {
  solver: string;
  points: { x: number; share: number }[];
}

export interface SuccessOption {
  /** Whether only `'solved'` counts, or any `'stationary'` point. */
  success?: Success;
}

const optionsSchema = optionalFields({ success: choice(SUCCESSES) });

export const successIn = (options: SuccessOption): Success | undefined =>
  validate<SuccessOption>(optionsSchema, options, 'options', 'invalid-argument').success;

export const COSTS = ['evaluations', 'seconds'] as const;
export type Cost = (typeof COSTS)[number];

export function costOf({ measures }: Run, cost: Cost): number {
  if (!measures) return Infinity;
  return cost === 'evaluations'
    ? measures.evaluations.total
    : measures.seconds.solver + measures.seconds.evaluation;
}

export const solversOf = (runs: readonly Run[]): string[] =>
  [...new Set(runs.map(({ solver }) => solver))].sort();

/** For each problem that every solver has run, their runs in the order of `solversOf`. Of repeats, the last counts. */
export function commonProblems(runs: readonly Run[]): Run[][] {
  const solvers = solversOf(runs);
  const problems = [...groupBy(runs, problemKey).values()];
  return problems
    .map((alike) => solvers.map((solver) => alike.findLast((run) => run.solver === solver)))
    .filter((lastRuns) => lastRuns.every((run) => run !== undefined));
}

/** @param positions where each solver's run of a problem lies on the x axis; Infinity for never */
function profiles(runs: readonly Run[], positions: (problem: Run[]) => number[]): Profile[] {
  const table = commonProblems(runs).map(positions);
  return solversOf(runs).map((solver, s) => {
    const sorted = table
      .map((row) => row[s])
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    return {
      solver,
      points: sorted
        .map((x, k) => ({ x, share: (k + 1) / table.length }))
        .filter(({ x }, k) => x !== sorted[k + 1]),
    };
  });
}

/** x is a solver's cost on a problem over the least cost of any solver that succeeded on it. By default any stationary point is a success. */
export function performanceProfiles(
  runs: readonly Run[],
  cost: Cost = 'evaluations',
  options: SuccessOption = {},
): Profile[] {
  validate(choice(COSTS), cost, 'cost', 'invalid-argument');
  const success = successIn(options);
  // A solver that returns a start which is already stationary costs nothing, and a ratio needs something.
  const least = cost === 'evaluations' ? 1 : 1e-6;
  return profiles(runs, (problem) => {
    const costs = problem.map((run) =>
      succeeded(run, success) ? Math.max(costOf(run, cost), least) : Infinity,
    );
    const best = Math.min(...costs);
    return costs.map((own) => own / best);
  });
}

/**
 * x is the evaluations, in units of n + 1, that it took to bring f - f* down to `tau` times its value at the start.
 * By default it does not matter how the run ended. With `success: 'solved'` it must also have ended solved.
 */
export function dataProfiles(
  runs: readonly Run[],
  tau: (typeof ACCURACIES)[number] = 1e-5,
  options: SuccessOption = {},
): Profile[] {
  validate(v.picklist(ACCURACIES, `one of ${ACCURACIES.join(', ')}`), tau, 'tau', 'invalid-argument');
  const success = successIn(options);
  const positionOf = (run: Run): number => {
    if (success === 'solved' && !succeeded(run, success)) return Infinity;
    return (run.measures?.reached[tau] ?? Infinity) / (run.spec.n + 1);
  };
  return profiles(runs, (problem) => problem.map(positionOf));
}
