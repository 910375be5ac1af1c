// Which variables a slice shows, and how much of each.
import type { Problem } from '../../core/problem/methods/types.js';
import type { Axis, Pair } from '../problem/messages.js';

/** How far the view reaches past an absent bound, and past the box as a share of its width. */
const OPEN_REACH = 3;
const MARGIN = 0.25;
/** Relative to the solution: a bound beyond this is as good as absent, and a narrower box holds too few doubles. */
const FARTHEST = 1e9;
const NARROWEST = 200 * Number.EPSILON;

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

export function axisOf({ lower, upper, solution }: Problem, variable: number): Axis {
  const centre = solution.x[variable];
  const bounds: Pair = [lower[variable], upper[variable]];
  const magnitude = Math.max(1, Math.abs(centre));
  const openReach = Math.max(OPEN_REACH, magnitude / FARTHEST);
  const isPoint = bounds[1] - bounds[0] <= NARROWEST * Math.abs(centre);
  const reachTo = (bound: number): number => {
    const distance = Math.abs(bound - centre);
    return isPoint || distance > FARTHEST * magnitude ? openReach : distance;
  };

  const low = centre - reachTo(bounds[0]);
  const high = centre + reachTo(bounds[1]);
  const margin = MARGIN * (high - low);
  return { variable, solution: centre, bounds, view: [low - margin, high + margin] };
}
