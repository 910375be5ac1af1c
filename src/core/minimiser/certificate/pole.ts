// Next to a pole the last bits of x change the gradient by as much as its own size, so that it passes for rounding.
import { along } from '../../linear-algebra/dense.js';
import type { Landscape } from '../landscape.js';
import type { LocalHessian } from '../linear-systems.js';
import { scattered } from '../probes.js';
import type { MeasuredPoint } from '../rounding.js';

/** Newton's steps that are at most this share of a variable are looked into, this many times as far away. */
const TINY = 1e-9;
const FURTHER = 1e3;

/** Around a stationary point the gradient grows. Around a pole it fades on both sides, where there is one at all. */
export function isBesidePole(f: Landscape, { x, gradient }: MeasuredPoint, { sizes }: LocalHessian): boolean {
  const reach = gradient.map((entry, i) => {
    const step = Math.abs(entry) / sizes[i];
    const lastBit = Number.EPSILON * Math.abs(x[i]);
    return step > 0 && step <= TINY * Math.abs(x[i]) ? FURTHER * Math.max(step, lastBit) : 0;
  });
  const move = scattered(reach, 0);
  const sides = [1, -1].map((way) => f.at(along(x, way, move)));
  const fades = (i: number): boolean =>
    sides.every(
      (side) => !Number.isFinite(side.value) || Math.abs(side.gradient[i]) < Math.abs(gradient[i]) / 4,
    );
  return reach.some((length, i) => length > 0 && fades(i));
}
