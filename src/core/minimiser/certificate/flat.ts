// Judges a point around which Newton's method finds no bowl. It may still be a minimiser, as one of a valley is.
import type { Landscape } from '../landscape.js';
import type { LinearSystems } from '../linear-systems.js';
import { isSettled, type MeasuredPoint } from '../rounding-at-point.js';
import { stepBendingDown } from './bending.js';
import { isBesidePole } from './pole.js';
import { plateauAt } from './saturation.js';

export type Finding =
  /** The gradient is above its rounding level. */
  | { kind: 'unsettled' }
  /** The gradient is huge, and only seems to be rounding. */
  | { kind: 'pole' }
  /** f curves downwards along the step. */
  | { kind: 'saddle'; step: Float64Array }
  /** f is lower at the end of the step, though the gradient does not show it. */
  | { kind: 'valley'; step: Float64Array }
  /** The gradient vanishes only in doubles, on a plateau that may go on in these directions. */
  | { kind: 'saturated'; ways: Float64Array[] }
  /** Stationary, and nothing more could be shown. */
  | { kind: 'singular' };

export function judgeFlat(
  f: Landscape,
  systems: LinearSystems,
  point: MeasuredPoint,
  start: Float64Array,
): Finding {
  if (!isSettled(f, point)) return { kind: 'unsettled' };
  const hessian = systems.at(point.x);
  if (isBesidePole(f, point, hessian, start)) return { kind: 'pole' };
  const ways = plateauAt(f, point, hessian, start);
  if (ways) return { kind: 'saturated', ways };
  const step = stepBendingDown(f, point.x, hessian, f.vectors.lengthsOf(point.x, start));
  return step ? { kind: 'saddle', step } : { kind: 'singular' };
}
