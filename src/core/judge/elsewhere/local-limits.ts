// What makes a point stationary away from xbar: the same limits, from the curvature and the value at that point.
import { Compact } from '../../support/compact.js';
import { hiddenFallOf, type StationaryLimits } from '../limits.js';
import type { Point } from '../measure.js';
import type { Standard } from '../standard.js';
import { twoUlps } from '../survey/rounding-at-xbar.js';
import { hasStatedUnits } from '../survey/units.js';

/** In units. */
const FAR_OUT = 10;

export function limitsAt({ x, gradient, value }: Point, standard: Standard): StationaryLimits {
  const { survey, limits, tolerances } = standard;
  const { subject, units } = survey;
  const n = x.length;
  const curvature = survey.curvatureAt(Float64Array.from(x));

  function slopeAt(i: number): number {
    const inBowl = Math.sqrt(curvature.at(i) / units.stiffness.at(i));
    // A plateau has no curvature. Far out, its slope must gain little over the whole distance from xbar, as that of log x does not.
    const onPlateau = Math.min((FAR_OUT * units.unit.at(i)) / Math.abs(x[i] - subject.xbar[i]), 1);
    return limits.slope.at(i) * Math.max(inBowl, onPlateau);
  }
  function reachAt(i: number): number {
    const worthTolerance = (tolerances.gradient * units.value) / Math.abs(gradient[i]) || 0;
    return Math.max(Math.min(tolerances.gradient * units.unit.at(i), worthTolerance), twoUlps(x[i]));
  }

  return {
    slope: hasStatedUnits(subject.spec) ? limits.slope : Compact.from(n, slopeAt),
    reach: Compact.from(n, reachAt),
    curvature,
    radius: limits.radius,
    hiddenFall: hiddenFallOf(survey.roundingAt(value), tolerances),
  };
}
