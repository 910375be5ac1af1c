import type { Problem } from '../problem/types.js';

/** Runs `work` and leaves the problem's counters as they were. */
export function uncounted<Result>({ counters }: Problem, work: () => Result): Result {
  const before = { ...counters };
  try {
    return work();
  } finally {
    Object.assign(counters, before);
  }
}
