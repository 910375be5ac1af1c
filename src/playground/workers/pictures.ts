// Reduces a problem of any size to what fits on a screen.
import type { Problem } from '../../core/problem/types.js';
import type { Axis, Bin, Slice, Sparsity } from './messages.js';

const MOST_BINS = 200;
const MOST_CELLS = 120;
/** How far the view reaches past an absent bound, and past the box as a share of its width. */
const OPEN_REACH = 3;
const MARGIN = 0.25;

export function binsOf({ n, partition, solution }: Problem): Bin[] {
  const count = Math.min(n, MOST_BINS);
  const bins = Array.from({ length: count }, (_, k): Bin => ({
    from: Math.ceil((k * n) / count),
    to: Math.ceil(((k + 1) * n) / count),
    shares: { lower: 0, lowerDegenerate: 0, free: 0, upperDegenerate: 0, upper: 0 },
    multipliers: { lower: 0, upper: 0 },
  }));
  const binOf = (i: number): Bin => bins[Math.floor((i * count) / n)];
  for (const i of partition.free) binOf(i).shares.free++;
  for (const [end, multipliers] of [
    ['lower', solution.lowerMultipliers],
    ['upper', solution.upperMultipliers],
  ] as const) {
    for (const i of partition[end]) {
      binOf(i).shares[multipliers[i] > 0 ? end : (`${end}Degenerate` as const)]++;
      binOf(i).multipliers[end] += multipliers[i];
    }
    for (const { shares, multipliers: sums } of bins)
      sums[end] /= shares[end] + shares[`${end}Degenerate`] || 1;
  }
  for (const { shares, from, to } of bins)
    for (const state of Object.keys(shares) as (keyof Bin['shares'])[]) shares[state] /= to - from;
  return bins;
}

/** Two neighbours, since those are usually coupled: an active variable and a free one, if there is such a pair. */
export function interestingPair({ n, lower, upper, solution: { x } }: Problem): [number, number] {
  const active = (i: number): boolean => x[i] === lower[i] || x[i] === upper[i];
  for (let i = 0; i + 1 < n; i += 2) if (active(i) !== active(i + 1)) return [i, i + 1];
  return [0, Math.min(1, n - 1)];
}

function axisOf({ lower, upper, solution }: Problem, variable: number): Axis {
  const centre = solution.x[variable];
  const bounds: Axis['bounds'] = [lower[variable], upper[variable]];
  const [low, high] = bounds.map((bound) =>
    Number.isFinite(bound) ? bound : centre + Math.sign(bound) * OPEN_REACH,
  );
  return {
    variable,
    solution: centre,
    bounds,
    view: [low - MARGIN * (high - low), high + MARGIN * (high - low)],
  };
}

/** Samples at the centres of cells. `x` is a copy of the solution to work in. */
export function sliceOf(problem: Problem, x: Float64Array, [i, j]: [number, number], size: number): Slice {
  const axes: Slice['axes'] = [axisOf(problem, i), axisOf(problem, j)];
  const place = ({ view: [low, high] }: Axis, k: number): number => low + ((k + 0.5) / size) * (high - low);
  const gaps = new Float64Array(size * size).map((_, k) => {
    x[j] = place(axes[1], Math.floor(k / size));
    x[i] = place(axes[0], k % size);
    return problem.value(x) - problem.solution.value;
  });
  return { axes, size, gaps };
}

export function sparsityOf(problem: Problem, dense: boolean): Sparsity {
  const { n } = problem;
  const size = Math.min(n, MOST_CELLS);
  const density = new Float32Array(size * size);
  if (dense && n > MOST_CELLS) return { size, density: density.fill(1) };
  const { rowStart, columns } = problem.hessian(problem.solution.x);
  const cellOf = (i: number): number => Math.floor((i * size) / n);
  const weight = (size / n) * (size / n);
  for (let row = 0; row < n; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      density[cellOf(row) * size + cellOf(columns[at])] += weight;
      if (columns[at] !== row) density[cellOf(columns[at]) * size + cellOf(row)] += weight;
    }
  }
  return { size, density, entries: columns.length };
}
