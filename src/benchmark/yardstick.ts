import { uncounted } from '../core/analysis/uncounted.js';
import { FREE, LOWER, UPPER } from '../core/constraints/types.js';
import type { Derivatives } from '../core/problem/derivatives.js';
import { yardstickFrom, type Yardstick } from '../core/problem/passes.js';
import { scaleOf } from '../core/problem/scale.js';
import type { Problem } from '../core/problem/types.js';
import { yardstickBehind } from '../core/problem/verify.js';
import { originalOf } from '../core/spec/copy.js';

export const derivativesOf = ({ spec, gradient, hessianDiagonal, hessianVector }: Problem): Derivatives => ({
  spec: originalOf(spec),
  gradientAt: gradient,
  diagonalAt: hessianDiagonal,
  productAt: hessianVector,
});

/** For a problem that a user has wrapped, or that comes from the other module format of this package. */
function yardstickFromOutside(problem: Problem): Yardstick {
  const { n, lower, upper, x0, partition, solution } = problem;
  const side = new Int8Array(n).fill(FREE);
  for (const i of partition.lower) side[i] = LOWER;
  for (const i of partition.upper) side[i] = UPPER;
  const beta = (i: number): number => solution.lowerMultipliers[i] + solution.upperMultipliers[i];
  const known = { side, lower, upper, beta, xbar: solution.x };
  const scale = uncounted(problem, (exact) =>
    scaleOf({ ...known, ...derivativesOf(exact), start: () => x0 }, new Float64Array(n)),
  );
  return yardstickFrom(known, scale, new Int8Array(n));
}

/** The units of `verify`. */
export const yardstickOf = (problem: Problem): Yardstick =>
  yardstickBehind(problem.verify) ?? yardstickFromOutside(problem);
