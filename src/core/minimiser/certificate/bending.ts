// Looks for a direction in which f curves downwards. The Hessian suggests one, and gradients must bear it out, so that
// rounding in the Hessian refutes nothing.
import { along, dot, maxNorm } from '../../linear-algebra/dense.js';
import { productOf, type Landscape } from '../landscape.js';
import type { LocalHessian } from '../linear-systems.js';
import { roundingAt, slopeAlong } from '../rounding-at-point.js';

/** Curvature below minus this share of the diagonal is more than a point that is right to 8 digits can have. */
const CLEARLY_NEGATIVE = 1e-6;
const REDUCTION = 1e-20;
/** Steps, as shares of the variables' lengths. */
const SHORTEST = 1e-15;
const LONGEST = 1e12;
const STRIDE = 4;

/** A variable without curvature of its own borrows that of the stiffest, in proportion to their lengths. */
function allowanceFor(
  f: Landscape,
  x: Float64Array,
  sizes: Float64Array,
  lengths: Float64Array,
): Float64Array {
  if (!sizes.includes(0)) return sizes.map((size) => CLEARLY_NEGATIVE * size);
  const change = productOf(f, x, f.vectors.scattered(lengths, 0));
  const stiffest = maxNorm(change.map((entry, i) => entry * lengths[i])) || 1;
  return sizes.map((size, i) => CLEARLY_NEGATIVE * (size || stiffest / lengths[i] / lengths[i]));
}

/** A step from x along which f is shown to curve downwards, if one is found. */
export function stepBendingDown(
  f: Landscape,
  x: Float64Array,
  { sizes, solve }: LocalHessian,
  lengths: Float64Array,
): Float64Array | undefined {
  const allowance = allowanceFor(f, x, sizes, lengths);
  const { bending } = solve(allowance, f.vectors.scattered(allowance.map(Math.sqrt), 0), REDUCTION);
  if (!bending) return undefined;
  const longest = maxNorm(bending.map((entry, i) => entry / lengths[i]));
  const direction = bending.map((entry) => entry / longest);
  const curvature = dot(direction, productOf(f, x, direction));
  if (!(curvature < 0)) return undefined;

  for (let share = SHORTEST; share <= LONGEST; share *= STRIDE) {
    const ahead = f.at(along(x, share, direction));
    const behind = f.at(along(x, -share, direction));
    const gradient = along(ahead.gradient, -1, behind.gradient);
    const agreement = dot(gradient, direction) / (2 * share * curvature);
    if (!(agreement > 0.5 && agreement < 2)) continue;
    const change = { ...ahead, gradient, rounding: roundingAt(f, ahead) };
    if (slopeAlong(change, direction) < 0) return direction.map((entry) => share * entry);
  }
  return undefined;
}
