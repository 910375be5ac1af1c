// The Hessian of a linear fit has the square of its Jacobian's condition. So where Newton's method sees a flat valley,
// the Jacobian may still show a way down.
import { boundedLeastSquares } from '../../linear-algebra/bounded-least-squares.js';
import { landing } from '../box/bounds.js';
import { isFinitePoint, type Landscape } from '../landscape.js';
import { noiseBetween, withRounding, type MeasuredPoint } from '../rounding-at-point.js';

/** Each round mends the rounding of the step before it. */
const MOST_ROUNDS = 4;

function pointAfter(f: Landscape, from: MeasuredPoint): MeasuredPoint | undefined {
  const { x } = from;
  const system = f.linearSystemAt?.(x);
  if (!system) return undefined;
  const lower = x.map((entry, i) => (f.box?.lower[i] ?? -Infinity) - entry);
  const upper = x.map((entry, i) => (f.box?.upper[i] ?? Infinity) - entry);
  const reached = f.at(landing(f, x, boundedLeastSquares(system, lower, upper)));
  if (!isFinitePoint(reached)) return undefined;
  const point = withRounding(f, reached);
  return point.value < from.value - noiseBetween(from, point) ? point : undefined;
}

/** Undefined unless f is a small linear fit, and is lower there by more than rounding. */
export function bottomOfLinearFit(f: Landscape, from: MeasuredPoint): MeasuredPoint | undefined {
  let bottom: MeasuredPoint | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = pointAfter(f, bottom ?? from);
    if (!next) break;
    bottom = next;
  }
  return bottom;
}
