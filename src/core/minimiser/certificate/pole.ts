// Next to a pole or the tip of a cone, the last bits of x change the gradient by as much as its own size, so that it
// passes for rounding.
import { along } from '../../linear-algebra/dense.js';
import { isFinitePoint, type Landscape } from '../landscape.js';
import type { LocalHessian } from '../linear-systems.js';
import { roundingAt, type MeasuredPoint } from '../rounding-at-point.js';

/** Newton's steps that are at most this share of a variable are looked into, this many times as far away. */
const TINY = 1e-9;
const FURTHER = 1e6;
const GROWTH = 10;
/** A value with fewer than four digits has lost them, if its rounding has grown a million times since the start. */
const FEW_DIGITS = 1e-4;
const LOSS = 1e6;

/** Around a stationary point the gradient grows. Here it does not, on either side. */
function hasGradientThatStays(
  f: Landscape,
  { x, gradient }: MeasuredPoint,
  { sizes }: LocalHessian,
): boolean {
  const reach = gradient.map((entry, i) => {
    const step = Math.abs(entry) / sizes[i];
    const lastBit = Number.EPSILON * Math.abs(x[i]);
    return step > 0 && step <= TINY * Math.abs(x[i]) ? FURTHER * Math.max(step, lastBit) : 0;
  });
  // In one direction alone, the changes in an entry could cancel by chance.
  const moves = [0, 1].map((seed) => f.vectors.scattered(reach, seed));
  const sides = moves.flatMap((move) => [1, -1].map((way) => f.at(along(x, way, move))));
  const stays = (i: number): boolean =>
    sides.every(
      (side) => !Number.isFinite(side.value) || Math.abs(side.gradient[i]) < GROWTH * Math.abs(gradient[i]),
    );
  return reach.some((length, i) => length > 0 && stays(i));
}

/** As a likelihood does when its variance collapses onto the rounding of its residuals. */
function hasLostItsDigits(f: Landscape, { value, rounding }: MeasuredPoint, start: Float64Array): boolean {
  if (rounding.value < FEW_DIGITS * Math.abs(value)) return false;
  const first = f.at(start);
  return isFinitePoint(first) && value < first.value && rounding.value > LOSS * roundingAt(f, first).value;
}

export function isBesidePole(
  f: Landscape,
  point: MeasuredPoint,
  hessian: LocalHessian,
  start: Float64Array,
): boolean {
  return hasGradientThatStays(f, point, hessian) || hasLostItsDigits(f, point, start);
}
