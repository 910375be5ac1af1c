// Shows that a stationary point is a saddle or a maximum, by looking for a feasible way down.
import { conjugateGradients, unchanged, type Operator } from '../../linear-algebra/conjugate-gradients.js';
import { addScaled } from '../../linear-algebra/dense.js';
import { largestOf } from '../../support/compact.js';
import { randomIn, type ScaledHessian } from '../survey/hessian.js';
import { integratedRise, ROUGH } from '../survey/rise.js';
import { withinBounds } from '../survey/subject.js';
import type { Surroundings } from './surroundings.js';

/** In each variable's unit, from the shortest to the longest. */
const STEPS = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1];
/** A smaller change, in units of f, may be the rounding of terms that cancel. */
const LEAST_CHANGE = 1e-12;
/** The squared residual at which conjugate gradients have seen all that there is. */
const CONVERGED = 1e-30;

/** Conjugate gradients meet negative curvature, if there is any, before they converge. */
function directionCurvingDown(around: Surroundings, hessian: ScaledHessian): Float64Array | undefined {
  // Next to a flat minimiser the curvature is slightly negative, so only more than the root of the step counts.
  const margin = Math.sqrt(around.step);
  const multiply: Operator = (v, out) => {
    hessian.multiply(v, out);
    addScaled(out, margin, v);
  };
  const stop = { reduction: CONVERGED, iterations: around.mostProducts };
  const { bending } = conjugateGradients(multiply, unchanged, randomIn(hessian, 'saddle'), stop);
  return bending?.map((entry, i) => entry * hessian.scale[i]);
}

/** The sign of the change of f, or 0 unless it is clearly more than the gradient and rounding explain. */
function changeTo(trial: Float64Array, { point, survey }: Surroundings): number {
  const { subject, units } = survey;
  const explained = trial.reduce(
    (sum, entry, i) => sum + Math.abs(point.gradient[i] * (entry - point.x[i])),
    0,
  );
  const difference = subject.objective.value(trial) - point.value;
  const isHidden = Math.abs(difference) <= survey.roundingAt(point.value);
  const change = isHidden ? integratedRise(subject, point.x, trial, ROUGH) : difference;
  return Math.abs(change) > 2 * explained + LEAST_CHANGE * units.value ? Math.sign(change) : 0;
}

/** Walks outwards both ways, kept in the box. */
function fallsAlong(around: Surroundings, direction: Float64Array | undefined): boolean {
  if (!direction) return false;
  const { subject, units } = around.survey;
  const { x } = around.point;
  const longest = largestOf(x.length, (i) => Math.abs(direction[i]) / units.unit.at(i));
  const trialAt = (step: number): Float64Array =>
    direction.map((entry, i) => withinBounds(subject, i, x[i] + (step / longest) * entry));
  // The first clear change decides, since a fall after a rise lies beyond a ridge.
  function fallsFirst(sign: number): boolean {
    for (const step of STEPS) {
      const change = changeTo(trialAt(sign * step), around);
      if (change !== 0) return change < 0;
    }
    return false;
  }
  return longest > 0 && (fallsFirst(1) || fallsFirst(-1));
}

/** True only if a lower feasible point was found next to this one. False means that a bounded search found none. */
export function hasWayDown(around: Surroundings): boolean {
  const { inside, unpressed } = around;
  if (fallsAlong(around, directionCurvingDown(around, inside))) return true;
  const anyResting = unpressed.scale.some((entry, i) => entry !== inside.scale[i]);
  if (anyResting && fallsAlong(around, directionCurvingDown(around, unpressed))) return true;

  // Where the Hessian vanishes, only values can show a way down.
  const { unit } = around.survey.units;
  return fallsAlong(
    around,
    randomIn(unpressed, 'saddle').map((entry, i) => entry * unit.at(i)),
  );
}
