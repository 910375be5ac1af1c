import { exactOf } from '../problem/methods/evaluation.js';
import type { Problem } from '../problem/methods/types.js';

/** Runs `work`, and leaves the counters as they were. */
export function keeping<Result>(counters: object, work: () => Result): Result {
  const before = { ...counters };
  try {
    return work();
  } finally {
    Object.assign(counters, before);
  }
}

/** The same for the counters of f, with the exact problem to work on. */
export const uncounted = <Result>(problem: Problem, work: (exact: Problem) => Result): Result =>
  keeping(problem.counters, () => work(exactOf(problem)));
