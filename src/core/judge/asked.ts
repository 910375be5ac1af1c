// What a solver is asked for. It sees only the plain gradient and its own steps, and must not be failed for meeting them.
import { largestOf } from '../support/compact.js';
import { hasStrictValley, largestGoodExcess } from './limits.js';
import type { Standard } from './standard.js';

export interface Asked {
  /** For the max norm of the plain projected gradient. */
  tolerance: number;
  /** For the last step of a method that has no gradient. It does not depend on the scale of f. */
  stepTolerance: number;
}

/** Solvers are asked for this share of the limit on the slope. */
export const ASKED_SHARE = 0.01;
/** And for this share of any gradient that could go with a failure. */
const MARGIN = 0.1;
/** A method's last steps are far shorter than the distance that it has left. */
const STEP_SHARE = 1e-4;

/** The least of each, over the variables that are not fixed. */
function leastOfMovable({ survey, demands }: Standard): Record<'slope' | 'room' | 'slopeAtRadius', number> {
  const { subject, units } = survey;
  const { xbar, lower, upper } = subject;
  let [slope, room, slopeAtRadius] = [Infinity, Infinity, Infinity];
  for (let i = 0; i < xbar.length; i++) {
    if (lower[i] === upper[i]) continue;
    const radius = demands.radius.at(i);
    // The projection cuts a gradient down to the room that is left, which a solver must not take for convergence.
    const clearance = Math.min(xbar[i] - lower[i], upper[i] - xbar[i]);
    room = Math.min(room, Math.max(clearance, Math.min(demands.reach.at(i), radius)));
    slope = Math.min(slope, demands.slope.at(i));
    slopeAtRadius = Math.min(slopeAtRadius, units.stiffness.at(i) * radius);
  }
  return { slope, room, slopeAtRadius };
}

/** The gradient that a point has when it becomes near, along the flattest direction and on the way from the start. */
function slopeWhenNear({ survey, demands }: Standard): number {
  const { errors } = survey.subject;
  const { length } = survey.units;
  // xbar is least certain along its valley, and no solver is asked for more than it has.
  const near = errors
    ? largestOf(errors.length, (i) => Math.max(errors[i] / length.at(i), demands.near))
    : demands.near;
  const { distance, projectedGradientNorm } = survey.start;
  // No tolerance could rule out a gradient of 0. Beyond one length, a gradient need not grow with the distance.
  const isTelling = distance > near && projectedGradientNorm > 0;
  const fromStart = isTelling ? projectedGradientNorm / Math.min(distance, 1) : Infinity;
  return near * Math.min(survey.valleySlope, fromStart) || 0;
}

export function askedBy(standard: Standard): Asked {
  const { survey, tolerances } = standard;
  const { unit, length } = survey.units;
  const least = leastOfMovable(standard);
  const ofStationary = Math.min(ASKED_SHARE * least.slope, MARGIN * least.room);
  const ofNear = MARGIN * Math.min(least.slopeAtRadius, slopeWhenNear(standard));
  // A point need not be near if its excess is small enough. Only around a fit's strict xbar is that never so.
  const goodExcess = hasStrictValley(survey, tolerances) ? 0 : largestGoodExcess(survey, tolerances);
  const ofExcess = (MARGIN * goodExcess) / length.largest();
  const tolerance = Math.min(ofStationary, Math.max(ofNear, ofExcess));
  return {
    // Where every variable is fixed, any tolerance will do.
    tolerance: least.slope < Infinity ? tolerance : ASKED_SHARE * tolerances.gradient,
    stepTolerance: STEP_SHARE * tolerances.gradient * unit.least(),
  };
}
