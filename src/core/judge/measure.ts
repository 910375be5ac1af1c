// What is measured of a point. The loops over its variables are in assembly/passes.
import type { Compact } from '../support/compact.js';
import type { ReadonlyVector } from '../support/vectors.js';
import { runPass } from '../wasm/pass.js';
import type { StationaryLimits } from './limits.js';
import { activeSetFrom, isWithinSlack, type Margins, type Position } from './position.js';
import type { Subject } from './survey/subject.js';

export interface Point extends Position {
  x: ReadonlyVector;
  gradient: Float64Array;
  value: number;
  /** f - f*, as computed. */
  excess: number;
  projectedGradientNorm: number;
  distance: number;
  infeasibility: number;
  /** The sum of each slope times the way to xbar, where f falls that way. It is at most `explainedExcess`. */
  fallTowardsXbar: number;
}

type Evaluated = Pick<Point, 'x' | 'gradient' | 'value' | 'excess'>;

export function measure({ x, gradient, value, excess }: Evaluated, xbar: Compact, margins: Margins): Point {
  const { lower, upper, onBound, roles } = margins;
  const operands = [x, lower, upper, onBound.operand, roles, gradient, xbar.operand];
  let found = runPass('measureFinitePass', operands);
  // That pass is for finite numbers, and any other shows in this sum.
  if (!Number.isFinite(found.fallTowardsXbar + found.distance)) found = runPass('measurePass', operands);
  const { projectedGradientNorm, distance, fallTowardsXbar } = found;
  const activeSet = activeSetFrom(found);
  const infeasibility = Number.isFinite(distance) ? found.infeasibility : distance;
  const feasible = infeasibility === 0 || isWithinSlack(x, margins, margins.slack);
  return {
    x,
    gradient,
    value,
    excess,
    projectedGradientNorm,
    distance,
    infeasibility,
    fallTowardsXbar,
    feasible,
    activeSet,
  };
}

export interface Comparison {
  isNear: boolean;
  /** Whether every variable is settled, or else rounding hides what the steps would gain. */
  isStationary: boolean;
  /** What the steps would gain, to first order. Each is the slope over the curvature, within the box and the radius. */
  fall: number;
  /** The same for steps of the whole radius: the most excess that a point next to any minimiser can have. */
  rise: number;
  /** A bound on the excess, were f convex: each slope times the way to xbar, or to the bound downhill if that is less. */
  explainedExcess: number;
}

export function compare(
  { x, gradient }: Pick<Point, 'x' | 'gradient'>,
  { lower, upper, xbar }: Subject,
  { radius, slope, reach, curvature, hiddenFall }: StationaryLimits,
): Comparison {
  const n = x.length;
  const operands = [
    x,
    gradient,
    lower,
    upper,
    xbar,
    radius.operand,
    slope.operand,
    reach.operand,
    curvature.operand,
  ];
  const { near, settled, close, fall, rise, explainedExcess } = runPass('comparePass', operands);
  const isStationary = !Number.isNaN(fall) && (settled === n || (close === n && fall <= hiddenFall));
  return { isNear: near === n, isStationary, fall, rise, explainedExcess };
}
