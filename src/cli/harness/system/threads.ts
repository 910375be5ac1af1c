// Runs go side by side, so a BLAS or a problem that takes every core for each makes them all many times slower.
import type { Threads } from '../../../core/problem/methods/types.js';

const THREAD_VARIABLES = [
  'OMP_NUM_THREADS',
  'OPENBLAS_NUM_THREADS',
  'MKL_NUM_THREADS',
  'BLIS_NUM_THREADS',
  'VECLIB_MAXIMUM_THREADS',
];

/** One thread, wherever the user has not chosen. */
export function threadSettings(): Record<string, string> {
  // The libraries fall back on OpenMP's variable, so a 1 in their own would overrule the user's choice there.
  const fallback = process.env.OMP_NUM_THREADS ? undefined : '1';
  const settings: Record<string, string> = {};
  for (const name of THREAD_VARIABLES) {
    const value = process.env[name] || fallback;
    if (value !== undefined) settings[name] = value;
  }
  return settings;
}

/** Runs at a time, and threads for each. Threads give way, so that they never oversubscribe the cores. */
export function shareCores(
  cores: number,
  jobs: number | undefined,
  wanted: Threads,
): { jobs: number; threads: number } {
  const most = Math.max(Math.floor(cores / (jobs ?? 1)), 1);
  const threads = wanted === 'auto' ? most : Math.min(wanted, most);
  return { jobs: jobs ?? Math.floor(cores / threads), threads };
}
