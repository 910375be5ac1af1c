// A gradient that is within its rounding levels usually still holds a few digits, which Newton's own steps can use.
import { along, dot } from '../../linear-algebra/dense.js';
import type { Landscape, Point } from '../landscape.js';
import type { LocalHessian } from '../linear-systems.js';
import { firstUnsettled, withRounding, type MeasuredPoint } from '../rounding.js';

const MOST_STEPS = 3;
const REDUCTION = 1e-12;
/** Shares of the diagonal. The second is for a valley of minimisers, along which an undamped step would wander. */
const DAMPINGS = [0, 1e-4];
/** As a share of a variable's length. A longer step is one that rounding has caused. */
const LONGEST_STEP = 1e-12;

export function polished(
  f: Landscape,
  start: MeasuredPoint,
  { sizes, solve }: LocalHessian,
  lengths: Float64Array,
): MeasuredPoint {
  for (const damping of DAMPINGS) {
    const shift = sizes.map((size) => (size > 0 ? damping * size : 1));
    const stepAt = ({ gradient }: Point): Float64Array | undefined => {
      const downhill = gradient.map((entry) => -entry);
      const { x: step, outcome } = solve(shift, downhill, REDUCTION);
      const isShort = step.every((entry, i) => Math.abs(entry) <= LONGEST_STEP * lengths[i]);
      return outcome === 'converged' && isShort ? step : undefined;
    };
    let point = start;
    let step = stepAt(point);
    if (!step) continue;
    for (let count = 0; count < MOST_STEPS; count++) {
      const next = withRounding(f, f.at(along(point.x, 1, step)));
      const further = firstUnsettled(next, 1) < 0 && stepAt(next);
      const gains = further && -dot(next.gradient, further) < -dot(point.gradient, step) / 2;
      if (!gains) break;
      [point, step] = [next, further];
    }
    return point;
  }
  return start;
}
