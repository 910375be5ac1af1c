// The chosen eigenvalues or singular values of a base that is made to order.
import type { SPECTRA } from '../spec/types.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';
import { logInterpolator } from '../wasm/maths.js';

const CLUSTERS = 4;
/** The width of a cluster, as a share of the distance to the next on a logarithmic scale. */
const CLUSTER_WIDTH = 0.01;

export function spaced(spectrum: (typeof SPECTRA)[number], condition: number, n: number): Float64Array {
  const onLogScale = logInterpolator(1, condition);
  return tabulate(n, (i) => {
    const t = i / Math.max(n - 1, 1);
    if (spectrum === 'linear') return t === 1 ? condition : 1 + t * (condition - 1);
    if (spectrum === 'log') return onLogScale(t);
    const cluster = Math.min(Math.floor(t * CLUSTERS), CLUSTERS - 1);
    return onLogScale((cluster + CLUSTER_WIDTH * (t * CLUSTERS - cluster)) / (CLUSTERS - 1 + CLUSTER_WIDTH));
  });
}

/** Rotating two nearly equal eigenvalues would leave the Hessian nearly diagonal, so neighbours must differ. */
export function shuffled(eigenvalues: Float64Array, seed: number): Float64Array {
  const draw = stream(seed, 'base.order');
  for (let i = eigenvalues.length - 1; i > 0; i--) {
    const j = Math.floor(draw(i) * (i + 1));
    const held = eigenvalues[i];
    eigenvalues[i] = eigenvalues[j];
    eigenvalues[j] = held;
  }
  return eigenvalues;
}

/** The cosine and the sine of an angle from 23 to 70 degrees, for a share from 0 to 1. */
export function rotationBy(share: number): [cosine: number, sine: number] {
  // The tangent of half the angle.
  const t = 0.2 + 0.5 * share;
  return [(1 - t * t) / (1 + t * t), (2 * t) / (1 + t * t)];
}
