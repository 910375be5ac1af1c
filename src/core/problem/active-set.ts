import { FREE, type Constraints } from '../constraints/types.js';
import type { ReadonlyVector } from '../support/vectors.js';
import type { ActiveSetReport } from './types.js';

/** In a very narrow box every point is near both bounds, so nearness is also limited to this share of the width. */
const SHARE_OF_WIDTH = 1e-3;

/** Compares the bounds that x is on, or beyond, with those that are active at xbar. */
export function activeSetAt(
  x: ReadonlyVector,
  { side, lower, upper, beta }: Constraints,
  within: number,
): ActiveSetReport {
  let missed = 0;
  let missedDegenerate = 0;
  let spurious = 0;
  for (let i = 0; i < x.length; i++) {
    const narrow = SHARE_OF_WIDTH * (upper[i] - lower[i]);
    const reach = narrow < within ? narrow : within;
    const found = +(x[i] - lower[i] <= reach) - +(upper[i] - x[i] <= reach);
    if (found === side[i]) continue;
    if (found !== FREE) spurious++;
    if (side[i] === FREE) continue;
    if (beta(i) > 0) missed++;
    else missedDegenerate++;
  }
  return { identified: missed + spurious === 0, missed, missedDegenerate, spurious };
}
