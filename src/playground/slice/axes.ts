// Which variables a slice shows, and how much of each.
import type { Problem } from '../../core/problem/methods/types.js';
import type { Axis, Pair } from '../problem/messages.js';

/** Where a bound is absent, the view reaches this many times the variable's size. */
const OPEN_REACH = 3;
/** One side of the view is at most this many times the other, or the solution would seem to lie on a bound. */
const MOST_LOPSIDED = 20;
/** Past the box, as a share of its width. The box is thus the middle four sixths of the view. */
const MARGIN = 0.25;
/** Relative to the solution: a bound beyond this is as good as absent, and a narrower box holds too few doubles. */
const FARTHEST = 1e9;
const NARROWEST = 200 * Number.EPSILON;
/** Relative to the view. */
const ROUNDING = 1e-9;

/** Two neighbours, since those are usually coupled: an active variable and a free one, if there is such a pair. */
function interestingPair({ n, lower, upper, solution: { x } }: Problem): Pair {
  const active = (i: number): boolean => x[i] === lower[i] || x[i] === upper[i];
  const movable = (i: number): boolean => lower[i] < upper[i];
  for (let i = 0; i + 1 < n; i += 2)
    if (active(i) !== active(i + 1) && movable(i) && movable(i + 1)) return [i, i + 1];
  return [0, Math.min(1, n - 1)];
}

export const isPairOf = (n: number, pair: Pair): boolean =>
  pair[0] !== pair[1] && pair.every((i) => Number.isInteger(i) && i >= 0 && i < n);

/** The variables that the user chose, if the problem has them. */
export const pairOf = (problem: Problem, chosen?: Pair): Pair =>
  chosen && isPairOf(problem.n, chosen) ? chosen : interestingPair(problem);

/** In the variable's own scale, and at least to the start. One that is 0 at both, to rounding, gets the scale 1. */
function openReachOf({ x0, solution }: Problem, variable: number): number {
  const centre = solution.x[variable];
  const toStart = Math.abs(x0[variable] - centre);
  const isZero = Math.max(Math.abs(centre), toStart) <= NARROWEST;
  return isZero ? OPEN_REACH : Math.max(OPEN_REACH * Math.abs(centre), toStart);
}

export function axisOf(problem: Problem, variable: number): Axis {
  const centre = problem.solution.x[variable];
  const bounds: Pair = [problem.lower[variable], problem.upper[variable]];
  const narrowest = NARROWEST * Math.abs(centre);
  const isPoint = bounds[1] - bounds[0] <= narrowest;
  const distances = bounds.map((bound) => Math.abs(bound - centre));
  const nearestInactive = Math.min(...distances.filter((distance) => distance > narrowest));
  const [below, above] = distances.map((distance) => {
    const isOpen = isPoint || distance > FARTHEST * Math.max(1, Math.abs(centre));
    return Math.min(isOpen ? openReachOf(problem, variable) : distance, MOST_LOPSIDED * nearestInactive);
  });

  const margin = MARGIN * (below + above);
  return { variable, solution: centre, bounds, view: [centre - below - margin, centre + above + margin] };
}

/** The kth of `size` places from edge to edge. One that misses a bound only by rounding is put on it. */
export function placeOn({ view: [low, high], bounds }: Axis, k: number, size: number): number {
  const place = low + (k / (size - 1)) * (high - low);
  return bounds.find((bound) => Math.abs(bound - place) <= ROUNDING * (high - low)) ?? place;
}
