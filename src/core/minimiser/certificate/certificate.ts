// Decides what is known of a point, however it was come by. docs/minimisers.md states the rule. Every test compares
// numbers of the same units, so rescaling a variable or f changes no verdict.
import type { Landscape } from '../landscape.js';
import type { LinearSystems } from '../linear-systems.js';
import { isSettled, type MeasuredPoint } from '../rounding-at-point.js';
import { faultAtBoundary, isSmoothAround } from './boundary.js';
import { judgeFlatOnBox, onNearBounds, pressureAt } from './flat-on-box.js';
import { judgeFlat, type Finding } from './flat.js';
import { bottomOfLinearFit } from './linear-fit.js';
import { settle, type Pressure, type Settled } from './settle.js';
import { downValley } from './valley.js';

/** `definite` is a strict local minimiser. */
export type Certificate = (Finding | { kind: 'definite' }) & {
  /** Where Newton's method has gone from the point that was proposed. */
  point: MeasuredPoint;
  /** For each variable, a bound on its distance from the true minimiser. Absent where there is none. */
  errors?: Float64Array;
  /** On a box, set for every point that is stationary. */
  pressure?: Pressure;
};

function certificateOf(
  f: Landscape,
  systems: LinearSystems,
  settled: Settled,
  start: Float64Array,
): Certificate {
  const { bottom } = settled;
  if (bottom && isSmoothAround(f, settled.point.x, bottom, start)) {
    const fault = faultAtBoundary(f, settled.point, bottom.pressure);
    if (fault) return { ...fault, point: settled.point };
    return { kind: f.isRough ? 'singular' : 'definite', point: settled.point, ...bottom };
  }
  if (!f.box) return { ...judgeFlat(f, systems, settled.point, start), point: settled.point };

  if (!isSettled(f, settled.point)) return { kind: 'unsettled', point: settled.point };
  const point = onNearBounds(f, settled.point, start);
  const pressure = pressureAt(f, systems, point);
  const finding = faultAtBoundary(f, point, pressure) ?? judgeFlatOnBox(f, point, pressure.held, start);
  return { ...finding, point, pressure };
}

/**
 * Where no bowl is found at a point, there may be one further down its valley.
 * @param mayLeave whether to look there even from a point that is not stationary, such as one next to a saddle
 */
export function certify(
  f: Landscape,
  systems: LinearSystems,
  proposed: MeasuredPoint,
  start: Float64Array,
  mayLeave: boolean = true,
): Certificate {
  const { vectors } = f;
  const certifyNear = (point: MeasuredPoint): Certificate =>
    vectors.scoped(() => certificateOf(f, systems, settle(f, systems, point), start));
  return vectors.scoped((): Certificate => {
    const certificate = certifyNear(proposed);
    const { kind, point, errors } = certificate;
    const mayBeInValley = kind === 'singular' || (kind === 'unsettled' && mayLeave);
    if (errors || !mayBeInValley) return certificate;
    const bottom = bottomOfLinearFit(f, point);
    // Newton's method could only spoil it.
    if (bottom) return certificateOf(f, systems, { point: bottom }, start);
    const { end, lower } = downValley(f, systems, point, start);
    const ofEnd = end && certifyNear(end);
    if (ofEnd?.errors) return ofEnd;
    return lower && kind === 'singular'
      ? { kind: 'valley', point, step: vectors.along(lower.x, -1, point.x) }
      : certificate;
  });
}
