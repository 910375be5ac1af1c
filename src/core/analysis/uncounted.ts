import { exactOf } from '../problem/methods/evaluation.js';
import type { Problem } from '../problem/methods/types.js';

/** Runs `work` on the exact problem, and leaves the counters as they were. */
export function uncounted<Result>(problem: Problem, work: (exact: Problem) => Result): Result {
  const { counters } = problem;
  const before = { ...counters };
  try {
    return work(exactOf(problem));
  } finally {
    Object.assign(counters, before);
  }
}
