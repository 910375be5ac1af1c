// Bertsekas, "Projected Newton methods for optimization problems with simple constraints", SIAM J. Control Optim. 20(2),
// 1982, with the Newton step found by truncated conjugate gradients.
import { runPass } from '../../core/wasm/pass.js';
import { descend, type Descent } from './descent.js';
import type { SolverOptions, SolverProblem, SolverResult } from './types.js';

/** The farthest from a bound that a variable pressing against it is held out of the Newton step. */
const WIDEST_MARGIN = 1e-3;
/** In a narrow box every variable would be held, so the margin is also limited to this share of the width. */
const SHARE_OF_WIDTH = 0.1;
/** Where the gradient starts out below this, a plain gradient step would get nowhere. */
const TINY_SLOPE = 1e-3;

function takeNewtonSteps(descent: Descent): SolverResult {
  const n = descent.lower.length;
  const gradientStep = descent.initialSlope < TINY_SLOPE ? 1 / descent.initialSlope : 1;
  // The flags lie in a vector of the problem, so that passes read them in place.
  const { buffer, byteOffset } = descent.createVector();
  const held = new Int8Array(buffer, byteOffset, n);
  const [step, direction] = [0, 1].map(() => descent.createVector());
  // Each new residual is written over the product, and the two then swap.
  let [residual, product] = [0, 1].map(() => descent.createVector());

  /** Held variables get the gradient step, and the residual is that of the free ones. Returns its squared length. */
  function splitVariables(): number {
    const { current, lower, upper } = descent;
    const widest = Math.min(WIDEST_MARGIN, descent.projectedGradientNorm);
    const inputs = [current.x, current.gradient, lower, upper];
    const outputs = [held, step, residual];
    return runPass('splitVariablesPass', inputs, outputs, [widest, SHARE_OF_WIDTH, gradientStep]).total;
  }

  /** out = a + factor * b, leaving b out for held variables. Returns the squared length. */
  const addToFree = (out: Float64Array, a: Float64Array, factor: number, b: Float64Array): number =>
    runPass('addToFreePass', [a, b, held], [out], [factor]).total;

  function addNewtonStep(initialSize: number): void {
    let size = initialSize;
    // Solving to a relative residual of sqrt(|g|) gives superlinear convergence.
    const target = size * Math.min(0.01, Math.sqrt(size));
    // The first direction is the residual itself.
    let along = residual;
    for (let count = 0; size > target && count < 2 * n + 10 && !descent.exhausted; count++) {
      descent.multiply(along, product);
      const bend = runPass('freeDotPass', [along, product, held]).total;
      const length = size / Math.abs(bend);
      const stepLength = Number.isFinite(length) && length > 0 ? length : gradientStep;
      const previous = size;
      // Along negative curvature, go as far as the same positive curvature would suggest, and stop.
      size = bend > 0 ? addToFree(product, residual, -length, product) : 0;
      if (!(size > target)) {
        addToFree(step, step, stepLength, along);
        return;
      }
      runPass('advancePass', [step, along, product, held], [step, direction], [stepLength, size / previous]);
      along = direction;
      [residual, product] = [product, residual];
    }
  }

  /** Backtracks along the projection of the step on the box. */
  function search(): boolean {
    const { value } = descent.current;
    for (let length = 1; length > 0 && !descent.exhausted; length /= 2) {
      const { slope, moved } = descent.placeTrial(step, length);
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
    addNewtonStep(splitVariables());
    return search();
  });
}

/** A projected Newton method that needs only products with the Hessian. */
export function projectedNewtonCg(problem: SolverProblem, options: SolverOptions = {}): SolverResult {
  return descend(problem, options, takeNewtonSteps);
}
