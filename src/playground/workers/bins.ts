// Reduces an active set of any size to what fits on a screen.
import type { Problem } from '../../core/problem/methods/types.js';
import type { Bin } from '../problem/messages.js';

const MOST_BINS = 200;

export function binsOf({ n, partition, solution }: Problem): Bin[] {
  const count = Math.min(n, MOST_BINS);
  const bins = Array.from({ length: count }, (_, k): Bin => ({
    from: Math.ceil((k * n) / count),
    to: Math.ceil(((k + 1) * n) / count),
    shares: { lower: 0, lowerDegenerate: 0, free: 0, upperDegenerate: 0, upper: 0 },
    fixed: 0,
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
  for (const i of partition.fixed) binOf(i).fixed += 1 / (binOf(i).to - binOf(i).from);
  return bins;
}
