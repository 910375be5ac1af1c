// The counts and medians of some runs.
import { succeeded, type Run } from '../run/types.js';
import { costOf, evaluationsOfOrder, type Cost, type Terms } from './pairs/costs.js';
import { median } from './statistics/averages.js';

export interface Counts {
  runs: number;
  solved: number;
  /** Solved, or at another stationary point. */
  stationary: number;
  /** As the terms say. */
  successes: number;
}

/** Null without any run. */
export interface Medians {
  /** Weighed. */
  medianEvaluations: number | null;
  /** Of its values and gradients, and of its second derivatives. */
  medianFirstOrder: number | null;
  medianSecondOrder: number | null;
  /** Of the terms' cost, over the runs that have it. */
  medianCost: number | null;
}

export function countsOf(runs: Run[], { success }: Terms): Counts {
  // One pass, since this is done for each level of each factor.
  const counts = { runs: runs.length, solved: 0, stationary: 0, successes: 0 };
  for (const run of runs) {
    if (run.outcome === 'solved') counts.solved++;
    if (succeeded(run, 'stationary')) counts.stationary++;
    if (succeeded(run, success)) counts.successes++;
  }
  return counts;
}

export function medianOf(runs: Run[], cost: Cost, { weights }: Terms): number | null {
  const measure = { cost, weights };
  return median(runs.map((run) => costOf(run, measure)).filter((each) => each !== undefined));
}

export function mediansOf(runs: Run[], terms: Terms): Medians {
  const medianEvaluations = medianOf(runs, 'evaluations', terms);
  return {
    medianEvaluations,
    medianFirstOrder: median(runs.map((run) => evaluationsOfOrder(run, 'first', terms.weights))),
    medianSecondOrder: median(runs.map((run) => evaluationsOfOrder(run, 'second', terms.weights))),
    medianCost: terms.cost === 'evaluations' ? medianEvaluations : medianOf(runs, terms.cost, terms),
  };
}

export const hasUsedBudget = ({ measures, budget }: Run): boolean =>
  measures !== null && measures.evaluations.total >= budget.evaluations;
