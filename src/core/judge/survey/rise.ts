// How much f rises from one point to another. A large constant in f rounds the difference of two values away, but
// leaves the gradient alone, so the rise can also be had by integrating the slope along the line between the points.
import type { ReadonlyVector } from '../../support/vectors.js';
import { exp } from '../../wasm/maths.js';
import { gradientAt, type Subject } from './subject.js';

/** The nodes run from -3 to 3, which comes within 2e-14 of the line's ends. */
export const LAST_NODE = 3;
/** Nodes to each 1 of that range: for a rise that is compared with a limit, and for one whose size is enough. */
export const FINE = 32;
export const ROUGH = 4;

/** By the tanh-sinh rule. Its nodes crowd at the ends, where two stationary points may lie in narrow wells. */
export function integratedRise(
  subject: Subject,
  from: ReadonlyVector,
  to: ReadonlyVector,
  density: number,
): number {
  const n = from.length;
  const x = new Float64Array(n);
  const gradient = new Float64Array(n);
  let rise = 0;
  for (let k = -LAST_NODE * density; k <= LAST_NODE * density; k++) {
    const growth = exp(k / density);
    const share = 1 / (1 + exp((Math.PI / 2) * (1 / growth - growth)));
    const weight = ((Math.PI / 2) * (growth + 1 / growth) * share * (1 - share)) / density;
    for (let i = 0; i < n; i++) x[i] = from[i] + share * (to[i] - from[i]);
    gradientAt(subject, x, gradient);
    let slope = 0;
    for (let i = 0; i < n; i++) slope += gradient[i] * (to[i] - from[i]);
    rise += weight * slope;
  }
  return rise;
}
