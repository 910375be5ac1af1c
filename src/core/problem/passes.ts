// Every pass over the variables that is made for each point: by `verify`, and by a benchmark at each evaluation.
// Their loops are in assembly/passes.
import { FREE, type Box, type Constraints } from '../constraints/types.js';
import type { ReadonlyVector } from '../support/vectors.js';
import { Role } from '../wasm/boundary.js';
import { runPass, type Results } from '../wasm/pass.js';
import type { Scale } from './scale.js';
import type { ActiveSetReport, Tolerances } from './types.js';

/** An array, or the one number that it holds throughout, which spares a pass the reading. */
type Compact = Float64Array | number;

/** What a point is held against. */
export interface Yardstick extends Constraints, Scale {
  xbar: Float64Array;
  /** The side of each variable, times Role.Binding if its multiplier is above 0; or else Role.Fixed. */
  roles: Int8Array;
  compact: Record<'xbar' | 'length' | 'baseUnit' | 'unit', Compact>;
}

/** However loose the tolerance, being on a bound is limited to this share of the way from xbar to its nearest inactive bound. */
const SHARE_OF_GAP = 1e-3;

function compacted(vector: Float64Array): Compact {
  for (let i = 1; i < vector.length; i++) if (vector[i] !== vector[0]) return vector;
  return vector[0];
}

/** @param roles zeros, in the memory of the other arrays if that can be */
export function yardstickFrom(
  known: Constraints & { xbar: Float64Array },
  scale: Scale,
  roles: Int8Array,
): Yardstick {
  const { side, beta, lower, upper } = known;
  for (let i = 0; i < side.length; i++) {
    if (lower[i] === upper[i]) roles[i] = Role.Fixed;
    else if (side[i] !== FREE) roles[i] = beta(i) > 0 ? Role.Binding * side[i] : side[i];
  }
  const compact = {
    xbar: compacted(known.xbar),
    length: compacted(scale.length),
    baseUnit: compacted(scale.baseUnit),
    unit: compacted(scale.unit),
  };
  return { ...known, ...scale, roles, compact };
}

/** Exactly, forgiving nothing. */
export const isInside = (x: ReadonlyVector, { lower, upper }: Box): boolean =>
  runPass('countInsidePass', [x, lower, upper]).total === x.length;

/** The tolerances for bounds. One of 0 means exactly, and so forgives no rounding. */
export interface Margins {
  feasibility: number;
  /** How near to a bound each variable counts as on it. */
  onBound: Compact;
}

export function marginsOf(
  { lower, upper, xbar, compact }: Yardstick,
  { feasibility, active }: Required<Tolerances>,
): Margins {
  if (active === 0) return { feasibility, onBound: 0 };
  const onBound = new Float64Array(xbar.length);
  runPass('marginsPass', [lower, upper, xbar, compact.unit], [onBound], [active, SHARE_OF_GAP]);
  return { feasibility, onBound: compacted(onBound) };
}

export interface Position {
  feasible: boolean;
  activeSet: ActiveSetReport;
}

function positionFrom(
  found: Results<'locatePass'>,
  x: ReadonlyVector,
  { lower, upper, xbar, compact }: Yardstick,
  { feasibility }: Margins,
): Position {
  const { missed, missedDegenerate, spurious } = found;
  const isOutside = found.outside > 0;
  const isForgiven =
    isOutside &&
    feasibility > 0 &&
    runPass('countInfeasiblePass', [x, lower, upper, xbar, compact.unit], [], [feasibility]).total === 0;
  return {
    feasible: !isOutside || isForgiven,
    activeSet: { identified: missed + spurious === 0, missed, missedDegenerate, spurious },
  };
}

/** Whether x is in the box, and how the bounds that it is on, or beyond, compare with those active at xbar. */
export function locate(x: ReadonlyVector, yardstick: Yardstick, margins: Margins): Position {
  const { lower, upper, roles } = yardstick;
  const found = runPass('locatePass', [x, lower, upper, margins.onBound, roles]);
  return positionFrom(found, x, yardstick, margins);
}

export interface Measures extends Position {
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

export function measure(
  x: ReadonlyVector,
  gradient: Float64Array,
  yardstick: Yardstick,
  margins: Margins,
): Measures {
  const { lower, upper, roles, valueUnit } = yardstick;
  const { xbar, length, baseUnit, unit } = yardstick.compact;
  const operands = [x, lower, upper, margins.onBound, roles, gradient, xbar, length];
  let found = baseUnit === 1 && unit === 1 && valueUnit === 1 && runPass('measurePlainPass', operands);
  // The plain pass is for finite numbers, and any other shows in this sum.
  if (!found || !Number.isFinite(found.explainedGap))
    found = runPass('measurePass', [...operands, baseUnit, unit], [], [valueUnit]);
  return {
    projectedGradientNorm: found.projectedGradientNorm,
    distance: found.distance,
    infeasibility: found.infeasibility,
    scaledGradient: found.scaledGradient,
    scaledDistance: found.scaledDistance,
    explainedGap: found.explainedGap,
    gainOutside: found.gainOutside,
    // Last, since it may run another pass.
    ...positionFrom(found, x, yardstick, margins),
  };
}

/** The largest ratio of the gradient to its rounding error, among the components that miss the tolerance. */
export function timesRounding(
  x: ReadonlyVector,
  gradient: Float64Array,
  { lower, upper, xbar, valueUnit, compact }: Yardstick,
  rounding: Float64Array,
  tolerance: number,
): number {
  const operands = [x, gradient, lower, upper, xbar, rounding, compact.baseUnit, compact.unit];
  return runPass('timesRoundingPass', operands, [], [valueUnit, tolerance]).largest;
}
