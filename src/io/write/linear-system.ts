// A problem whose residuals are linear, as A and b: f is the sum of the squares of A x - b.
import { keeping } from '../../core/analysis/uncounted.js';
import type { Jacobian, Problem } from '../../core/problem/methods/types.js';

export function linearSystemOf({ n, leastSquares }: Problem): { A: Jacobian; b: Float64Array } | undefined {
  if (!leastSquares?.isLinear) return undefined;
  const origin = new Float64Array(n);
  return keeping(leastSquares.counters, () => ({
    A: leastSquares.jacobian(origin),
    b: leastSquares.residuals(origin).map((residual) => 0 - residual),
  }));
}
