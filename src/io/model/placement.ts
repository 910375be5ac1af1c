// Where a spec puts its base, for the writers that state f as a formula.
import {
  changesVariables,
  drawTransform,
  toBase,
  type Transform,
} from '../../core/problem/layout/transform.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import { bareEvaluator } from './base-formula.js';

export interface Placement {
  transform: Transform | undefined;
  /** xbar in the base's coordinates. */
  ybar: Float64Array;
  /** The base's gradient there, which planting takes off it. */
  tilt: Float64Array | undefined;
}

export function placementOf(spec: CompleteSpec, xbar: Float64Array): Placement {
  const room = { shift: new Float64Array(spec.n), scale: new Float64Array(spec.n) };
  const transform = changesVariables(spec) ? drawTransform(spec, room) : undefined;
  const ybar = transform ? xbar.map((entry, i) => toBase(transform, entry, i)) : xbar;
  const tilt = spec.solution === undefined ? undefined : bareEvaluator(spec).borrowGradient(ybar).gradient;
  return { transform, ybar, tilt };
}
