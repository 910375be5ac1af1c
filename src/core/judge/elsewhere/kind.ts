// Tells what a stationary point on another level is, from products with the Hessian there.
import { conjugateGradients, unchanged, type Solution } from '../../linear-algebra/conjugate-gradients.js';
import { dot } from '../../linear-algebra/dense.js';
import type { Point } from '../measure.js';
import type { Standard } from '../standard.js';
import { randomIn } from '../survey/hessian.js';
import type { Reason } from '../types.js';
import { hasWayDown } from './saddle.js';
import { Surroundings } from './surroundings.js';

/** Of the squared residual. A random vector has a far larger share than this along any one direction. */
const REDUCTION = 1e-16;
/** A point has not come to rest if a step would gain this share of its excess. */
export const SHARE_OF_EXCESS = 1e-3;

function solve(around: Surroundings, rightSide: Float64Array): Solution {
  const stop = { reduction: REDUCTION, iterations: around.mostProducts };
  return conjugateGradients(around.unpressed.multiply, unchanged, rightSide, stop);
}

/**
 * Undefined if the point only lies on the floor of a valley, down which f still falls.
 * @param excess f - f*, above 0
 */
export function kindOfStationary(point: Point, excess: number, standard: Standard): Reason | undefined {
  const around = new Surroundings(point, standard);
  const { scale } = around.unpressed;
  const { length } = standard.survey.units;
  const slope = scale.map((entry, i) => entry && entry * point.gradient[i]);
  const newtonStep = solve(around, slope).x;
  const isShort = newtonStep.every(
    (entry, i) => Math.abs(entry) * scale[i] <= standard.tolerances.distance * length.at(i),
  );
  if (!isShort && dot(newtonStep, slope) > SHARE_OF_EXCESS * excess) return undefined;
  if (hasWayDown(around)) return 'saddle';

  // A tail such as exp(-x) curves up too, but has no bottom.
  if (!isShort) return 'undecided';
  // Conjugate gradients cannot shrink the residual along a direction that is flat or curves down.
  const random = randomIn(around.unpressed, 'minimiser');
  return solve(around, random).outcome === 'converged' ? 'local-minimiser' : 'undecided';
}
