// Runs a solver on a suite, in this process.
import type { Tolerances } from '../../core/judge/index.js';
import { generate } from '../../core/problem/generate.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { attempt, type Attempt, type RunOptions } from '../run/run.js';
import type { Run } from '../run/types.js';
import type { Solver } from '../solvers/types.js';
import { expandSuite } from './expand.js';
import type { ExpandedSuite, SuiteInput } from './types.js';

/** @param check may refuse a problem before the solver gets it. With one this is a test, which judges only returned points. */
export async function attemptSuite(
  solver: Solver,
  suite: ExpandedSuite,
  options: RunOptions,
  check?: (problem: Problem, tolerances: Tolerances) => void,
): Promise<Attempt[]> {
  const { specs, budget, tolerances } = suite;
  const attempts: Attempt[] = [];
  const merged = {
    ...options,
    budget: { ...budget, ...options.budget },
    tolerances: { ...tolerances, ...options.tolerances },
  };
  for (const spec of specs) {
    const problem = check && generate(spec, { threads: options.threads });
    if (problem) check(problem, merged.tolerances);
    // The points of a large suite would fill the memory.
    const { run, thrown } = await attempt(solver, problem ?? spec, merged, { judgesBest: !check });
    attempts.push({ run, thrown });
  }
  return attempts;
}

/** Runs a solver on every problem of a suite, in this process and one after the other. Options outrank the suite's own. */
export async function runSuite(solver: Solver, suite: SuiteInput, options: RunOptions = {}): Promise<Run[]> {
  return (await attemptSuite(solver, expandSuite(suite), options)).map(({ run }) => run);
}
