// Bertsekas, "Projected Newton methods for optimization problems with simple constraints", SIAM J. Control Optim. 20(2),
// 1982, with the Newton step found by truncated conjugate gradients.
import { addScaled, dot } from '../../core/linear-algebra/dense.js';
import { Descent } from './descent.js';
import type { SolverOptions, SolverProblem, SolverResult } from './types.js';

/** The farthest from a bound that a variable pressing against it is held out of the Newton step. */
const WIDEST_MARGIN = 1e-3;
/** In a narrow box every variable would be held, so the margin is also limited to this share of the width. */
const SHARE_OF_WIDTH = 0.1;
/** Where the gradient starts out below this, a plain gradient step would get nowhere. */
const TINY_SLOPE = 1e-3;

/** A projected Newton method that needs only products with the Hessian. */
export function projectedNewtonCg(problem: SolverProblem, options: SolverOptions = {}): SolverResult {
  const descent = new Descent(problem, options);
  const { n, lower, upper } = problem;
  const gradientStep = descent.initialSlope < TINY_SLOPE ? 1 / descent.initialSlope : 1;
  const free = new Uint8Array(n);
  const [step, residual, direction, product] = [0, 1, 2, 3].map(() => problem.createVector());

  /** Held variables get the gradient step, and the residual is that of the free ones. */
  function splitVariables(): void {
    const { x, gradient } = descent.current;
    const widest = Math.min(WIDEST_MARGIN, descent.projectedGradientNorm);
    for (let i = 0; i < n; i++) {
      const margin = Math.min(widest, SHARE_OF_WIDTH * (upper[i] - lower[i]));
      const held =
        (gradient[i] > 0 && x[i] - lower[i] <= margin) || (gradient[i] < 0 && upper[i] - x[i] <= margin);
      free[i] = +!held;
      step[i] = held ? -gradientStep * gradient[i] : 0;
      direction[i] = residual[i] = held ? 0 : -gradient[i];
    }
  }

  function addNewtonStep(): void {
    let size = dot(residual, residual);
    // Solving to a relative residual of sqrt(|g|) gives superlinear convergence.
    const target = size * Math.min(0.01, Math.sqrt(size));
    for (let count = 0; size > target && count < 2 * n + 10 && !descent.exhausted; count++) {
      descent.multiply(direction, product);
      for (let i = 0; i < n; i++) if (!free[i]) product[i] = 0;
      const bend = dot(direction, product);
      const length = size / Math.abs(bend);
      // Along negative curvature, go as far as the same positive curvature would suggest, and stop.
      addScaled(step, Number.isFinite(length) && length > 0 ? length : gradientStep, direction);
      if (!(bend > 0)) return;
      addScaled(residual, -length, product);
      const previous = size;
      size = dot(residual, residual);
      for (let i = 0; i < n; i++) direction[i] = residual[i] + (size / previous) * direction[i];
    }
  }

  /** Backtracks along the projection of the step on the box. */
  function search(): boolean {
    const { x, gradient, value } = descent.current;
    const trial = descent.trial.x;
    for (let length = 1; length > 0 && !descent.exhausted; length /= 2) {
      let slope = 0;
      let moved = false;
      for (let i = 0; i < n; i++) {
        trial[i] = Math.min(Math.max(x[i] + length * step[i], lower[i]), upper[i]);
        slope += gradient[i] * (trial[i] - x[i]);
        moved ||= trial[i] !== x[i];
      }
      if (!moved) return false;
      if (!(slope < 0)) continue;
      descent.evaluateTrial();
      if (!descent.trialImproves(value, slope)) continue;
      descent.accept();
      return true;
    }
    return false;
  }

  return descent.run(() => {
    splitVariables();
    addNewtonStep();
    return search();
  });
}
