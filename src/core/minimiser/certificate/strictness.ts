// What the Hessian at a few points says for or against a function's being strictly convex.
import type { Box } from '../../constraints/types.js';
import { along } from '../../linear-algebra/dense.js';
import { stream } from '../../support/random.js';
import { isFinitePoint, NO_BOUNDS, tiltedAt, type Landscape, type Point } from '../landscape.js';
import { LinearSystems } from '../linear-systems.js';
import { withRounding } from '../rounding-at-point.js';
import { stepBendingDown } from './bending.js';
import { isSmoothAround } from './boundary.js';
import { settle } from './settle.js';

/** Points tried times n, between two limits on their number. */
const BUDGET = 4000;
const FEWEST_POINTS = 2;
const MOST_POINTS = 64;
/** The points lie within the box shrunk by each of these in turn, since what is of interest is often near its centre. */
const SHARES = [1, 1 / 2, 1 / 4, 1 / 8];
/** An absent bound counts as lying this many of the variable's lengths away. */
const REACH = 10;
/** Where a definite Hessian is looked for, in the variables' lengths. */
const DISTANCES = [0.5, 1e-3];

function* pointsOf(f: Landscape, centre: Float64Array, { lower, upper }: Box): Generator<Point> {
  const count = Math.min(Math.max(BUDGET / f.n, FEWEST_POINTS), MOST_POINTS);
  const lengths = f.vectors.lengthsOf(centre, centre);
  for (let seed = 0; seed < count; seed++) {
    const draw = stream(seed, 'strictness');
    const x = centre.map((entry, i) => {
      const below = lower[i] > -Infinity ? entry - lower[i] : REACH * lengths[i];
      const above = upper[i] < Infinity ? upper[i] - entry : REACH * lengths[i];
      return entry + SHARES[seed % SHARES.length] * (draw(i) * above - (1 - draw(i)) * below);
    });
    const point = f.at(x);
    if (isFinitePoint(point)) yield point;
  }
}

/** Whether f is shown to curve downwards at one of a few points of the box. */
export function bendsDownIn(f: Landscape, systems: LinearSystems, centre: Float64Array, box: Box): boolean {
  for (const { x } of pointsOf(f, centre, box))
    if (stepBendingDown(f, x, systems.at(x), f.vectors.lengthsOf(x, centre))) return true;
  return false;
}

/** Only the Hessian matters here, so f is tilted to make the point a stationary one. */
export function isDefiniteAt(f: Landscape, x: Float64Array, mostWork: number): boolean {
  const point = f.at(x);
  if (!isFinitePoint(point)) return false;
  const tilted = tiltedAt({ ...f, box: undefined, bounds: NO_BOUNDS }, point);
  const settled = settle(tilted, new LinearSystems(tilted, mostWork), withRounding(tilted, tilted.at(x)));
  return settled.bottom !== undefined && !f.isRough && isSmoothAround(tilted, x, settled.bottom, x);
}

/**
 * For a function that is convex and analytic everywhere, this proves it strictly convex. If it were affine on a
 * segment, it would be so on that whole line and on every parallel one, and its Hessian would be definite nowhere.
 */
export function isDefiniteSomewhere(f: Landscape, centre: Float64Array, mostWork: number): boolean {
  const step = f.vectors.scattered(f.vectors.lengthsOf(centre, centre), 0);
  return DISTANCES.some((share) => isDefiniteAt(f, along(centre, share, step), mostWork));
}
