// The Hessian's diagonal for any base, also one that has only a gradient.
import type { Box } from '../constraints/types.js';
import { isBaseFunction } from '../spec/parse.js';
import { BoxgenError } from '../support/errors.js';
import type { Derivatives } from './derivatives.js';

/** A difference takes enough ulps that their rounding does not matter. */
const FEWEST_ULPS = 1000;
/** Gradients times n. Beyond it, variables that lie a multiple of the gradients' count apart move together. */
const BUDGET = 100_000;
const FEWEST_GRADIENTS = 7;

/** The point a step from x, or on the side with more room if that step would leave the box. */
export function steppedInside(x: number, step: number, lower: number, upper: number): number {
  if (lower <= x + step && x + step <= upper) return x + step;
  const length = Math.abs(step);
  return upper - x >= x - lower ? Math.min(x + length, upper) : Math.max(x - length, lower);
}

function byDifferences(
  { lower, upper, gradientAt }: Box & Derivatives,
  x: Float64Array,
  stepOf: (i: number) => number,
): Float64Array {
  const n = x.length;
  const groups = Math.min(n, Math.max(FEWEST_GRADIENTS, Math.floor(BUDGET / n)));
  const before = gradientAt(x);
  const diagonal = new Float64Array(n);
  for (let group = 0; group < groups; group++) {
    const moved = x.slice();
    for (let i = group; i < n; i += groups) {
      const step = Math.max(stepOf(i), FEWEST_ULPS * Number.EPSILON * Math.abs(x[i]));
      moved[i] = steppedInside(x[i], step, lower[i], upper[i]);
    }
    const after = gradientAt(moved);
    for (let i = group; i < n; i += groups) diagonal[i] = (after[i] - before[i]) / (moved[i] - x[i]);
  }
  return diagonal;
}

/** @param stepOf each variable, where differences have to be taken */
export function diagonalOf(
  source: Box & Derivatives,
  x: Float64Array,
  stepOf: (i: number) => number,
): Float64Array {
  // A user's own second derivatives may be missing, or take n products for the diagonal.
  if (isBaseFunction(source.spec.base)) return byDifferences(source, x, stepOf);
  try {
    return source.diagonalAt(x);
  } catch (error) {
    if (!(error instanceof BoxgenError) || error.code !== 'too-large') throw error;
    return byDifferences(source, x, stepOf);
  }
}
