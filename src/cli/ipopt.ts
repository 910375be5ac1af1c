// Finds out whether a point of Ipopt's fails only because of Ipopt's default options.
import type { Problem, Verdict } from '../core/problem/types.js';

/** By default Ipopt moves each bound outwards by this share of max(1, its size). */
const RELAXATION = 1e-8;
/** Ipopt's default `tol` leaves a variable about its root from a degenerate bound, and more where f is scaled down. */
const GRADIENT_LEFT = 1e-2;

const ADVICE = 'Run it with bound_relax_factor=0 tol=1e-10 compl_inf_tol=1e-12.';

function isWithinRelaxation({ lower, upper }: Problem, x: Float64Array): boolean {
  const slack = (bound: number): number => (RELAXATION + 2 * Number.EPSILON) * Math.max(1, Math.abs(bound));
  return x.every((entry, i) => lower[i] - slack(lower[i]) <= entry && entry <= upper[i] + slack(upper[i]));
}

function isJustShortOfBounds({ status, projectedGradientNorm, activeSet }: Verdict): boolean {
  const isOffBounds = activeSet.missed + activeSet.missedDegenerate > 0;
  return status === 'not-stationary' && isOffBounds && projectedGradientNorm <= GRADIENT_LEFT;
}

/** @param message what the solver wrote at the top of its .sol file */
export function ipoptNote(
  problem: Problem,
  x: Float64Array,
  verdict: Verdict,
  message: string,
): string | undefined {
  if (!/\bipopt\b/i.test(message)) return undefined;
  if (verdict.status === 'infeasible' && isWithinRelaxation(problem, x)) {
    return (
      'By default Ipopt relaxes the bounds by 1e-8 (bound_relax_factor) and leaves its point there ' +
      `(honor_original_bounds=no), which can explain this. ${ADVICE}`
    );
  }
  const hasMetItsTolerances = /optimal solution found/i.test(message);
  if (hasMetItsTolerances && isJustShortOfBounds(verdict))
    return `Ipopt's default tolerances stop it short of the bounds, which can explain this. ${ADVICE}`;
  return undefined;
}
