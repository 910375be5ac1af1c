// What may go wrong where a kink, a jump or the edge of the domain lies on the boundary of the box, or next to a point.
import { projectedOn } from '../../constraints/start.js';
import type { Box } from '../../constraints/types.js';
import { along } from '../../linear-algebra/dense.js';
import { besideBadBound, interiorOf } from '../box/bounds.js';
import type { Landscape } from '../landscape.js';
import { SAFETY, type MeasuredPoint } from '../rounding-at-point.js';
import type { Finding } from './flat.js';
import type { Bottom, Pressure } from './settle.js';

/** f must be smooth this far inside the bounds that hold, as a share of the variables' lengths. */
const MARGIN = 1e-9;
/** This close to a bound on which the gradient is not finite, rounding swamps it and so makes it look settled. */
const LAST_DIGITS = 1e-12;

/** The way into the box for each variable that its multiplier holds, and 0 for the others. */
function inwardsOf({ lower, upper }: Box, x: Float64Array, pressed: Float64Array): Float64Array {
  return x.map((entry, i) => (pressed[i] ? +(entry === lower[i]) - +(entry === upper[i]) : 0));
}

/** The region that the errors allow, which for a variable that is pressed lies just inside its bound. */
function regionOf(f: Landscape, x: Float64Array, { errors, pressure }: Bottom, start: Float64Array): Box {
  const { box, vectors } = f;
  const [lower, upper] = [-2, 2].map((way) => vectors.along(x, way, errors));
  if (!box || !pressure) return { lower, upper };
  const inwards = inwardsOf(box, x, pressure.held);
  const near = projectedOn(interiorOf(box), x);
  const far = along(near, MARGIN, vectors.times(inwards, vectors.lengthsOf(x, start)));
  for (let i = 0; i < x.length; i++) {
    if (inwards[i] === 0) continue;
    lower[i] = Math.min(near[i], far[i]);
    upper[i] = Math.max(near[i], far[i]);
  }
  return { lower: projectedOn(box, lower), upper: projectedOn(box, upper) };
}

/** Only a formula can show that it is not. */
export function isSmoothAround(f: Landscape, x: Float64Array, bottom: Bottom, start: Float64Array): boolean {
  const { insight } = f;
  if (!insight?.mayBeUneven) return true;
  const region = regionOf(f, x, bottom, start);
  return !insight.hazardIn(region, 'edge') && !insight.hazardIn(region, 'seam');
}

/** f may drop or turn downwards as soon as it leaves the boundary. Then it falls along the step that this returns. */
function stepPastKink(
  f: Landscape,
  box: Box,
  point: MeasuredPoint,
  pressed: Float64Array,
): Float64Array | undefined {
  const inwards = inwardsOf(box, point.x, pressed);
  const interior = projectedOn(interiorOf(box), point.x);
  const inside = f.at(interior.map((entry, i) => (inwards[i] === 0 ? point.x[i] : entry)));
  const isReleased = inwards.some((way, i) => way * inside.gradient[i] < 0);
  const hasDropped = inside.value < point.value - SAFETY * point.rounding.value;
  return isReleased || hasDropped ? along(inside.x, -1, point.x) : undefined;
}

export function faultAtBoundary(
  f: Landscape,
  point: MeasuredPoint,
  pressure: Pressure | undefined,
): Finding | undefined {
  const { box, vectors } = f;
  if (!box || !pressure) return undefined;
  if (besideBadBound(f, point.x, vectors.scaled(LAST_DIGITS, vectors.abs(point.x))) >= 0)
    return { kind: 'pole' };
  const step = f.mayBeUneven ? stepPastKink(f, box, point, pressure.held) : undefined;
  return step && { kind: 'valley', step };
}
