// What a solver is asked for. It sees only the plain gradient and its own steps, and must not be failed for meeting them.
import { entryOf, largestOf, leastOf } from '../support/compact.js';
import { demandsOf, nearWithin } from './limits.js';
import type { Standard } from './standard.js';
import { gradientAt } from './survey/subject.js';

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

/** The projected gradient that a point on the way from the start has when it becomes near, were f quadratic. */
function gradientFromStart({ survey, limits }: Standard): number {
  const { subject } = survey;
  const { xbar, lower, upper } = subject;
  const start = subject.start();
  const radii = largestOf(start.length, (i) => Math.abs(start[i] - xbar[i]) / entryOf(limits.radius, i) || 0);
  const gradient = gradientAt(subject, start);
  const projected = (i: number): number =>
    Math.abs(Math.min(Math.max(gradient[i], start[i] - upper[i]), start[i] - lower[i]));
  // No tolerance could rule out a gradient of 0.
  return radii > 1 ? largestOf(start.length, projected) / radii || Infinity : Infinity;
}

export function askedBy(standard: Standard): Asked {
  const { survey, limits, tolerances } = standard;
  const { xbar, lower, upper } = survey.subject;
  const { length, unit } = survey.units;
  const { slope, reach, radius } = demandsOf(survey, tolerances);
  const leastAmongMovable = (entry: (i: number) => number): number =>
    leastOf(xbar.length, (i) => (lower[i] < upper[i] ? entry(i) : Infinity));

  // The projection cuts a gradient down to the room that is left, which a solver must not take for convergence.
  const room = (i: number): number =>
    Math.max(Math.min(reach(i), radius(i)), Math.min(xbar[i] - lower[i], upper[i] - xbar[i]));
  // Along a valley, a small gradient goes with a long distance. That is harmless only if the gap is small enough.
  const inValley = survey.valleySlope * nearWithin(survey, tolerances);
  const alongAxes = leastAmongMovable((i) => entryOf(limits.curvature, i) * radius(i));
  const ofDistance = Math.min(inValley || 0, alongAxes, gradientFromStart(standard));
  const ofGap = leastAmongMovable((i) => limits.goodGap / entryOf(length, i));
  const tolerance = Math.min(
    ASKED_SHARE * leastAmongMovable(slope),
    MARGIN * leastAmongMovable(room),
    MARGIN * Math.max(ofDistance, ofGap),
  );
  return {
    // Where every variable is fixed, nothing is asked.
    tolerance: tolerance < Infinity ? tolerance : ASKED_SHARE * tolerances.gradient,
    stepTolerance: STEP_SHARE * tolerances.gradient * leastOf(xbar.length, (i) => entryOf(unit, i)),
  };
}
