// Every pass over the variables that is made for each point: by `verify`, and by a benchmark at each evaluation.
import { FREE, type Box, type Constraints } from '../constraints/types.js';
import type { ReadonlyVector } from '../support/vectors.js';
import type { Scale } from './scale.js';
import type { ActiveSetReport, Tolerances } from './types.js';

/** What a point is held against. */
export interface Yardstick extends Constraints, Scale {
  xbar: Float64Array;
}

/** However loose the tolerance, being on a bound is limited to this share of the width. */
const SHARE_OF_WIDTH = 1e-3;

function twoUlps(value: number): number {
  const size = Math.abs(value);
  // The term added lies between 0.6 and 1.2 ulps, so the sum rounds to the next double.
  return 2 * (size + 0.6 * Number.EPSILON * size - size);
}

/** The tolerances for bounds. One of 0 means exactly, and so forgives no rounding. */
export interface Margins {
  feasibility: number;
  /** How near to a bound each variable counts as on it. */
  onBound: Float64Array;
}

export function marginsOf(
  { lower, upper, xbar, unit }: Yardstick,
  { feasibility, active }: Required<Tolerances>,
): Margins {
  const onBound = new Float64Array(xbar.length);
  for (let i = 0; i < xbar.length && active > 0; i++) {
    const width = upper[i] - lower[i];
    const reach = Math.min(active * Math.min(unit[i], 1), SHARE_OF_WIDTH * width);
    onBound[i] = Math.max(reach, Math.min(twoUlps(xbar[i]), width / 4));
  }
  return { feasibility, onBound };
}

/** The first variable that is not within its bounds, by however little, or -1. */
export function firstOutside(x: ReadonlyVector, { lower, upper }: Box): number {
  for (let i = 0; i < x.length; i++) if (!(x[i] >= lower[i] && x[i] <= upper[i])) return i;
  return -1;
}

export interface Position {
  feasible: boolean;
  activeSet: ActiveSetReport;
}

/** Whether x is in the box, and how the bounds that it is on, or beyond, compare with those active at xbar. */
export function locate(
  x: ReadonlyVector,
  { side, lower, upper, beta, xbar, unit }: Yardstick,
  { feasibility, onBound }: Margins,
): Position {
  let feasible = true;
  let missed = 0;
  let missedDegenerate = 0;
  let spurious = 0;
  for (let i = 0; i < x.length; i++) {
    const aboveLower = x[i] - lower[i];
    const belowUpper = upper[i] - x[i];
    if (!(aboveLower >= 0 && belowUpper >= 0)) {
      const allowed = feasibility > 0 ? Math.max(feasibility * Math.min(unit[i], 1), twoUlps(xbar[i])) : 0;
      feasible &&= aboveLower >= -allowed && belowUpper >= -allowed;
    }

    const found = +(aboveLower <= onBound[i]) - +(belowUpper <= onBound[i]);
    // A fixed variable is on both of its bounds, and so cannot miss the active one.
    if (found === side[i] || lower[i] === upper[i]) continue;
    if (found !== FREE) spurious++;
    if (side[i] === FREE) continue;
    if (beta(i) > 0) missed++;
    else missedDegenerate++;
  }
  return { feasible, activeSet: { identified: missed + spurious === 0, missed, missedDegenerate, spurious } };
}

/** The size of x - project(x - gradient), written so that a small gradient is not lost beside a large x. */
const projected = (gradient: number, aboveLower: number, belowUpper: number): number =>
  Math.abs(Math.min(Math.max(gradient, -belowUpper), aboveLower));

/** One component of the projected gradient, in the problem's own units. */
function scaledStep(i: number, x: number, gradient: number, yardstick: Yardstick): number {
  const { lower, upper, baseUnit, unit, valueUnit } = yardstick;
  // Across a narrow box the gradient changes only in proportion to the width.
  const slope = ((gradient * baseUnit[i]) / valueUnit) * (baseUnit[i] / unit[i]);
  return projected(slope, (x - lower[i]) / unit[i], (upper[i] - x) / unit[i]);
}

export interface Measures {
  projectedGradientNorm: number;
  distance: number;
  infeasibility: number;
  scaledGradient: number;
  /** In lengths, and beyond two ulps. */
  scaledDistance: number;
  /** A bound on the value gap that the remaining gradient accounts for, were f convex between x and xbar. */
  explainedGap: number;
  /** How much lower f is for lying outside the box, to first order. */
  gainOutside: number;
}

export function measure(x: ReadonlyVector, gradient: Float64Array, yardstick: Yardstick): Measures {
  const { lower, upper, xbar, baseUnit, length, valueUnit } = yardstick;
  let projectedGradientNorm = 0;
  let distance = 0;
  let infeasibility = 0;
  let scaledGradient = 0;
  let scaledDistance = 0;
  let explainedGap = 0;
  let gainOutside = 0;
  for (let i = 0; i < x.length; i++) {
    const aboveLower = x[i] - lower[i];
    const belowUpper = upper[i] - x[i];
    const apart = Math.abs(x[i] - xbar[i]);
    const outside = Number.isFinite(x[i]) ? Math.max(-aboveLower, -belowUpper, 0) : Math.abs(x[i]);
    projectedGradientNorm = Math.max(projectedGradientNorm, projected(gradient[i], aboveLower, belowUpper));
    distance = Math.max(distance, apart);
    infeasibility = Math.max(infeasibility, outside);
    gainOutside += outside * Math.abs(gradient[i]);

    scaledGradient = Math.max(scaledGradient, scaledStep(i, x[i], gradient[i], yardstick));
    scaledDistance = Math.max(scaledDistance, (apart - twoUlps(xbar[i])) / length[i]);

    const baseSlope = (gradient[i] * baseUnit[i]) / valueUnit;
    const baseStep = projected(baseSlope, aboveLower / baseUnit[i], belowUpper / baseUnit[i]);
    explainedGap += valueUnit * baseStep * (apart / baseUnit[i] + Math.abs(baseSlope));
  }
  return {
    projectedGradientNorm,
    distance,
    infeasibility,
    scaledGradient,
    scaledDistance,
    explainedGap,
    gainOutside,
  };
}

/** The largest ratio of the gradient to its rounding error, among the components that miss the tolerance. */
export function timesRounding(
  x: ReadonlyVector,
  gradient: Float64Array,
  yardstick: Yardstick,
  rounding: Float64Array,
  tolerance: number,
): number {
  const { lower, upper, xbar } = yardstick;
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    const room = gradient[i] > 0 ? x[i] - lower[i] : upper[i] - x[i];
    if (room <= twoUlps(xbar[i]) || scaledStep(i, x[i], gradient[i], yardstick) <= tolerance) continue;
    if (gradient[i] !== 0) largest = Math.max(largest, Math.abs(gradient[i]) / rounding[i]);
  }
  return largest;
}
