// What is measured of a point. The loops over its variables are in assembly/passes/judging.ts.
import type { Compact } from '../support/compact.js';
import type { ReadonlyVector } from '../support/vectors.js';
import { runPass } from '../wasm/pass.js';
import type { StationaryLimits } from './limits.js';
import { positionFrom, type Margins, type Position } from './position.js';
import type { Subject } from './survey/subject.js';

export interface Point extends Position {
  x: ReadonlyVector;
  gradient: Float64Array;
  value: number;
  /** f - f*, as computed. */
  gap: number;
  projectedGradientNorm: number;
  distance: number;
  infeasibility: number;
  /** A bound on the gap, were f convex: each slope times the way to xbar, or to the bound downhill if that is less. */
  explainedGap: number;
}

type Evaluated = Pick<Point, 'x' | 'gradient' | 'value' | 'gap'>;

export function measure({ x, gradient, value, gap }: Evaluated, xbar: Compact, margins: Margins): Point {
  const { lower, upper, onBound, roles } = margins;
  const operands = [x, lower, upper, onBound, roles, gradient, xbar];
  let found = runPass('measureFinitePass', operands);
  // That pass is for finite numbers, and any other shows in this sum.
  if (!Number.isFinite(found.explainedGap + found.distance)) found = runPass('measurePass', operands);
  const { projectedGradientNorm, distance, infeasibility, explainedGap } = found;
  const { feasible, activeSet } = positionFrom(found, x, margins);
  return {
    x,
    gradient,
    value,
    gap,
    projectedGradientNorm,
    distance,
    infeasibility,
    explainedGap,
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
  /** The same for steps of the whole radius: the most gap that a point next to any minimiser can have. */
  rise: number;
}

export function compare(
  { x, gradient }: Pick<Point, 'x' | 'gradient'>,
  { lower, upper, xbar }: Subject,
  { radius, slope, reach, curvature, hiddenFall }: StationaryLimits,
): Comparison {
  const n = x.length;
  const operands = [x, gradient, lower, upper, xbar, radius, slope, reach, curvature];
  const { near, settled, close, fall, rise } = runPass('comparePass', operands);
  const isStationary = !Number.isNaN(fall) && (settled === n || (close === n && fall <= hiddenFall));
  return { isNear: near === n, isStationary, fall, rise };
}
