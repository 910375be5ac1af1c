import { maxNorm } from '../linear-algebra/dense.js';
import { fieldError } from '../support/errors.js';
import { stream } from '../support/random.js';
import type { Landscape, Point } from './landscape.js';

/** A point counts as stationary if its gradient is no more than an error of this relative size would cause. */
const ACCURACY = 1e-8;
const PROBE_STEP = 1e-4;

/**
 * The first component of the gradient that is too large, or -1. Each is compared with how fast it changes nearby, so
 * that the test holds at any scale.
 */
export function firstUnsettled(f: Landscape, { x, gradient }: Point): number {
  if (maxNorm(gradient) === 0) return -1;
  const change = new Float64Array(f.n);
  for (const name of ['first probe', 'second probe', 'third probe']) {
    const draw = stream(0, name);
    const nearby = x.map((entry, i) => entry + PROBE_STEP * (2 * draw(i) - 1) * Math.max(1, Math.abs(entry)));
    f.at(nearby).gradient.forEach((entry, i) => {
      if (Number.isFinite(entry)) change[i] = Math.max(change[i], Math.abs(entry - gradient[i]));
    });
  }
  // A component that hardly changes may still hold rounding from the others. The factor 10 allows for short probes.
  const rounding = (maxNorm(change) / PROBE_STEP) * 100 * Number.EPSILON;
  return gradient.findIndex(
    (entry, i) => !(Math.abs(entry) <= (change[i] / PROBE_STEP) * 10 * ACCURACY + rounding),
  );
}

/** @param advice completes "Give the solution to at least 8 digits, ..." */
export function checkStationary(f: Landscape, solution: Float64Array, advice: string): void {
  const point = f.at(solution);
  const worst = firstUnsettled(f, point);
  if (worst < 0) return;
  throw fieldError(
    'base.solution',
    `is not stationary: component ${worst} of the gradient there is ${point.gradient[worst]}. ` +
      `Give the solution to at least 8 digits, ${advice}.`,
    'not-stationary',
  );
}
