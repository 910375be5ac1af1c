// The counts and medians of some runs.
import { succeeded, type Run } from '../run/types.js';
import { costOf, termsOfOrder, type Terms } from './pairs/costs.js';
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

/** Over the runs that have the cost. */
export function medianOf(runs: Run[], terms: Terms): number | null {
  const costs: number[] = [];
  for (const run of runs) {
    const cost = costOf(run, terms);
    if (cost !== undefined) costs.push(cost);
  }
  return median(costs);
}

export function mediansOf(runs: Run[], terms: Terms): Medians {
  const medianEvaluations = medianOf(runs, { ...terms, cost: 'evaluations' });
  return {
    medianEvaluations,
    medianFirstOrder: medianOf(runs, termsOfOrder('first', terms)),
    medianSecondOrder: medianOf(runs, termsOfOrder('second', terms)),
    medianCost: terms.cost === 'evaluations' ? medianEvaluations : medianOf(runs, terms),
  };
}

export const hasUsedBudget = ({ measures, budget }: Run): boolean =>
  measures !== null && measures.evaluations.total >= budget.evaluations;
