// Finds out whether a point of Ipopt's fails only because of Ipopt's default options.
import type { Verdict } from '../../../core/judge/index.js';
import { standardOf } from '../../../core/problem/insides.js';
import type { Problem } from '../../../core/problem/methods/types.js';
import { factorOf } from '../../../core/spec/parse.js';

/** By default Ipopt moves each bound outwards by this share of max(1, its size). */
const RELAXATION = 1e-8;
/** Ipopt's default `tol` leaves a variable about its root from a degenerate bound, and more where f is scaled down. */
const GRADIENT_LEFT = 1e-2;
const ORDINARY_RANGE = 1e3;

/** Options under which Ipopt treats f as it would f divided by its factor. */
function optionsFor(factor: number): string {
  if (factor === 1) return 'bound_relax_factor=0 tol=1e-10 compl_inf_tol=1e-12';
  const rounded = (value: number): string => value.toExponential(0).replace('+', '');
  // Only `tol` applies to the scaled f. The other three are Ipopt's numbers for f as it is written.
  return [
    'bound_relax_factor=0 tol=1e-10',
    `compl_inf_tol=${rounded(1e-12 * factor)}`,
    `obj_scaling_factor=${rounded(1 / factor)}`,
    `dual_inf_tol=${rounded(factor)}`,
    `nlp_scaling_max_gradient=${rounded(100 * factor)}`,
  ].join(' ');
}

/** The unit of f, or 1 where Ipopt's defaults suit it. */
function factorOfUnits(problem: Problem): number {
  const { value } = standardOf(problem).survey.units;
  const isOrdinary = factorOf(problem.spec) === 1 && value > 1 / ORDINARY_RANGE && value < ORDINARY_RANGE;
  return isOrdinary ? 1 : value;
}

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
  const factor = factorOfUnits(problem);
  // A .sol file does not say which options were used.
  const advice = `If you used other options, run it with ${optionsFor(factor)}.`;
  if (verdict.status === 'infeasible' && isWithinRelaxation(problem, x)) {
    return (
      'By default Ipopt relaxes the bounds by 1e-8 (bound_relax_factor) and leaves its point there ' +
      `(honor_original_bounds=no), which can explain this. ${advice}`
    );
  }
  if (verdict.status === 'not-stationary' && factor !== 1)
    return `Ipopt's tolerances do not follow the factor of f, which can explain this. ${advice}`;
  const hasMetItsTolerances = /optimal solution found/i.test(message);
  if (hasMetItsTolerances && isJustShortOfBounds(verdict))
    return `Ipopt's default tolerances stop it short of the bounds, which can explain this. ${advice}`;
  return undefined;
}
