import { along } from './dense.js';

/** Sets `out` to the Hessian at x times v, from the gradients at x + step * v and x - step * v. Each must be a new array. */
export function centralDifference(
  gradientAt: (x: Float64Array) => Float64Array,
  x: Float64Array,
  v: Float64Array,
  step: number,
  out: Float64Array,
): void {
  const ahead = gradientAt(along(x, step, v));
  const behind = gradientAt(along(x, -step, v));
  for (let i = 0; i < out.length; i++) out[i] = (ahead[i] - behind[i]) / (2 * step);
}
