// What the history of a run shows: whether the solver was cut short, and whether it was still getting anywhere.
import { refusesOutside } from '../../core/problem/methods/evaluation.js';
import type { Measures, Run } from '../run/types.js';

/** A solver that lowers the excess by this share is slow, and not stuck. */
const LEAST_PROGRESS = 1e-6;
const SHARE_THAT_MAY_BE_ALL = 0.25;
/** A solver that gives up sooner has not reached a limit of its own. */
const LEAST_OWN_LIMIT = 50;
/** Near the solution, rounding hides the progress of f. So a solver gets ten times as long as it took to get there. */
const SHARE_TO_ARRIVE = 0.1;

/** The least f - f* after this share of the evaluations. Infinity before the first one in the box. */
const excessAfter = ({ history, evaluations }: Measures, share: number): number =>
  history.filter(({ evaluation }) => evaluation <= share * evaluations.total).at(-1)?.gap ?? Infinity;

function hasFallenSince(measures: Measures, share: number): boolean {
  const before = excessAfter(measures, share);
  const last = excessAfter(measures, 1);
  // Rounding may make an excess negative.
  return last < before && before - last >= LEAST_PROGRESS * Math.abs(before);
}

/** Solvers count their calls in ways of their own, so one that stops well into its budget may have run out of it. */
export function hasRunOut({ outcome, claimedSuccess, measures, budget }: Run): boolean {
  if (outcome === 'evaluation-limit' || outcome === 'time-limit') return true;
  if (outcome === 'solved' || claimedSuccess || !measures) return false;
  return measures.evaluations.total >= SHARE_THAT_MAY_BE_ALL * budget.evaluations;
}

/** Whether it said that it had failed while f was still falling, as at its own limit on iterations. */
export function gaveUpUnderWay({ outcome, claimedSuccess, measures }: Run): boolean {
  if (outcome === 'solved' || claimedSuccess !== false || !measures) return false;
  return measures.evaluations.total >= LEAST_OWN_LIMIT && hasFallenSince(measures, 0.5);
}

/** Whether f had all but stopped falling by the middle of the run, with an excess above `leastWrong`. */
export function isStuck({ measures, spec }: Run, leastWrong: number): boolean {
  const last = excessAfter(measures!, 1);
  // A method that comes from outside the box has no excess to show. But where f is NaN, it can have learnt nothing.
  if (last === Infinity) return refusesOutside(spec) && measures!.callsOutsideBox > 0;
  return last > leastWrong && !hasFallenSince(measures!, 0.5);
}

/** Whether it had to be thrown out without a point, long after f had stopped falling. */
export function neverStops({ outcome, verdict, measures }: Run): boolean {
  if (outcome !== 'evaluation-limit' || verdict || !measures) return false;
  return excessAfter(measures, 1) < Infinity && !hasFallenSince(measures, SHARE_TO_ARRIVE);
}
