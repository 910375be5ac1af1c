// The measures that describe xbar: when its bounds were found, and the error of its multipliers.
// Any other solution has bounds and multipliers of its own, which are not known.
import type { Standard } from '../../core/judge/index.js';
import type { Problem } from '../../core/problem/methods/types.js';
import type { ReadonlyVector } from '../../core/support/vectors.js';
import { succeeded, type Measures, type Outcome } from './types.js';

interface End {
  outcome: Outcome;
  point?: ReadonlyVector;
  multipliers?: ReadonlyVector;
}

function isNear(point: ReadonlyVector, { solution }: Problem, { demands }: Standard): boolean {
  for (let i = 0; i < point.length; i++)
    if (Math.abs(point[i] - solution.x[i]) > demands.radius.at(i)) return false;
  return true;
}

/**
 * The largest error, over the largest true multiplier if any is above 0, with each entry in its variable's unit of gradient.
 * Fixed variables are left out, since many solvers remove them.
 */
function multiplierErrorOf(given: ReadonlyVector, problem: Problem, standard: Standard): number {
  const { lowerMultipliers, upperMultipliers } = problem.solution;
  const { lower, upper } = standard.margins;
  const { units } = standard.survey;
  let largest = 0;
  let error = 0;
  for (let i = 0; i < given.length; i++) {
    if (lower[i] === upper[i]) continue;
    const unit = units.value / units.wideUnit.at(i);
    const known = lowerMultipliers[i] - upperMultipliers[i];
    largest = Math.max(largest, Math.abs(known) / unit);
    error = Math.max(error, Math.abs(given[i] - known) / unit);
  }
  return error / (largest || 1);
}

/** A run that succeeds elsewhere has none of these measures. One that fails has no multiplier error. */
export function asTheyApply(measures: Measures, end: End, problem: Problem, standard: Standard): Measures {
  const { outcome, point, multipliers } = end;
  if (!succeeded({ outcome })) return measures;
  const isAtXbar = outcome === 'solved' && isNear(point!, problem, standard);
  if (!isAtXbar) {
    const { identifiedFrom, degenerateHeldFrom, ...others } = measures;
    return others;
  }
  if (!multipliers) return measures;
  return { ...measures, multiplierError: multiplierErrorOf(multipliers, problem, standard) };
}
