// Runs in Node, pages and workers alike. Processes and files belong to the command.
export { projectedNewtonCg } from './solvers/newton-cg.js';
export { spg } from './solvers/spg.js';
export type { Solver, SolverOptions, SolverProblem, SolverResult } from './solvers/types.js';
export { compareRuns, type Comparison } from './analysis/pairs/compare.js';
export { hunt, type HuntOptions } from './hunt/hunt.js';
export type { Hunt, HuntFailure } from './hunt/hunter.js';
export { dataProfiles, performanceProfiles, type Profile } from './analysis/profiles.js';
export { expectSolves } from './expect/expect-solves.js';
export { runSuite } from './suites/run-suite.js';
export type { Outcome, Run, Success } from './run/types.js';
export { runSolver, type RunOptions } from './run/run.js';
export type { Suite } from './suites/types.js';
export { expandSuite } from './suites/expand.js';
export { cutestNotes } from './cutest/notes.js';
export {
  cutestSpec,
  listCutest,
  nearestCutestSize,
  type CutestInfo,
  type CutestSpec,
} from './cutest/cutest.js';
