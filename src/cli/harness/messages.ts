// What passes between the pool and a run's process.
import type { Run } from '../../benchmark/run-types.js';
import type { RunOptions } from '../../benchmark/run.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import type { SolverChoice } from './solver-choice.js';

export interface Task extends Pick<RunOptions, 'budget' | 'tolerances'> {
  solver: SolverChoice;
  spec: CompleteSpec;
}

/** The key tells these from anything that a solver sends on the same channel. */
export type WorkerMessage =
  | { boxgen: 'loading' }
  | { boxgen: 'solving' }
  | { boxgen: 'finished'; run: Run }
  | { boxgen: 'refused'; message: string };
