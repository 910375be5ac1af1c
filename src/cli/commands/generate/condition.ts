// The condition that `generate` prints.
import { curvature } from '../../../core/analysis/curvature.js';
import type { Problem } from '../../../core/problem/methods/types.js';

/** The estimate may take this many Hessian products times n, and its products this many milliseconds. */
const MOST_WORK = 3e7;
const MOST_TIME = 1000;
/** Fewer products than this settle next to nothing, so a larger problem is not tried. */
const FEWEST_PRODUCTS = 100;
/** Past this, rounding reaches the digits that are printed. */
const LARGEST_CONDITION = 1e12;

function timeOfProduct({ hessianVector, solution, x0 }: Problem): number {
  const times = [0, 1].map(() => {
    const before = performance.now();
    hessianVector(solution.x, x0);
    return performance.now() - before;
  });
  return Math.min(...times);
}

/** Of the Hessian at xbar on the free variables, to two digits. Undefined unless the estimate settles cheaply. */
export function cheapCondition(problem: Problem): number | undefined {
  const byWork = MOST_WORK / problem.n;
  if (byWork < FEWEST_PRODUCTS) return undefined;
  const maxIterations = Math.ceil(Math.min(byWork, MOST_TIME / timeOfProduct(problem)));
  const { condition, converged } = curvature(problem, { tolerance: 1e-3, maxIterations });
  return converged && condition < LARGEST_CONDITION ? Number(condition.toPrecision(2)) : undefined;
}
