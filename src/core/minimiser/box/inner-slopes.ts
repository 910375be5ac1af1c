// A kink may lie on a bound, as that of max(0, x) does on x = 0. f is then smooth on the box, but its gradient on that
// bound may be the slope from outside.
import { boxSpannedBy } from '../../constraints/spanned.js';
import { projectedOn } from '../../constraints/start.js';
import type { Box } from '../../constraints/types.js';
import { along } from '../../linear-algebra/dense.js';
import type { Landscape, Point } from '../landscape.js';
import { HAIR, interiorOf } from './bounds.js';

/** A change of the gradient below this share of it is not looked into. */
const SLIGHT = 1e-6;
/** A jump is this many times the change over a step that is this many times as long. */
const FURTHER = 16;

/** For points of the box. An entry of the gradient that jumps on leaving the boundary is taken from inside. */
export function withInnerSlopes(f: Landscape, box: Box): Landscape {
  // Over any more than the last bit of a tiny bound, a smooth slope such as that of log(x) would seem to jump.
  const interior = interiorOf(box, (bound) => Number.EPSILON * Math.abs(bound) || HAIR);

  /** A variable that is off its bounds has its slope from inside already, however near it is. */
  function offBounds(x: Float64Array): Float64Array {
    const inside = projectedOn(interior, x);
    for (let i = 0; i < x.length; i++) if (x[i] > box.lower[i] && x[i] < box.upper[i]) inside[i] = x[i];
    return inside;
  }

  /** Only a formula can show that it is. */
  function isSmoothBetween(a: Float64Array, b: Float64Array): boolean {
    const between = boxSpannedBy(a, b);
    const { insight } = f;
    return !!insight && !insight.hazardIn(between, 'seam') && !insight.hazardIn(between, 'edge');
  }

  function at(x: Float64Array): Point {
    const point = f.at(x);
    const inside = offBounds(x);
    if (inside.every((entry, i) => entry === x[i])) return point;
    const inner = f.at(inside).gradient;
    // NaN where the gradient is not finite, which must stay so.
    const changes = point.gradient.map((entry, i) =>
      Number.isFinite(entry) ? Math.abs(inner[i] - entry) : NaN,
    );
    if (!changes.some((change, i) => change > SLIGHT * Math.abs(inner[i]))) return point;

    const further = f.at(projectedOn(box, along(x, FURTHER, along(inside, -1, x)))).gradient;
    const jumps = (i: number): boolean => changes[i] > FURTHER * Math.abs(further[i] - inner[i]);
    if (!changes.some((_, i) => jumps(i)) || isSmoothBetween(x, inside)) return point;
    return { ...point, gradient: point.gradient.map((entry, i) => (jumps(i) ? inner[i] : entry)) };
  }
  return { ...f, at: (x) => f.vectors.scoped(() => at(x)), mayBeUneven: true };
}
