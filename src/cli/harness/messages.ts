// What passes between the pool and a run's process.
import type { Ending, RunOptions } from '../../benchmark/run/run.js';
import type { Found } from '../../core/problem/layout/found.js';
import type { CompleteSpec } from '../../core/spec/types.js';

export type SolverSource =
  | { kind: 'reference'; id: 'spg' | 'newton-cg' }
  | { kind: 'module'; path: string }
  | { kind: 'nlopt'; algorithm: string }
  | { kind: 'command'; command: string; args?: string[] };

export interface Task extends Pick<RunOptions, 'budget' | 'tolerances' | 'options' | 'threads'> {
  name: string;
  source: SolverSource;
  spec: CompleteSpec;
  /** Judge only a point that the solver returns, and send that back. */
  isTest?: boolean;
}

/** How a run shares the search for its problem's solution with other runs. */
export interface Sharing {
  /** What an earlier run has found. */
  found?: Found;
  /** Called once the problem is made. */
  onFound?(found?: Found): void;
}

export interface Assignment {
  task: Task;
  found?: Found;
  /** Send back what the search finds. */
  wantsFound: boolean;
  /** Whether anyone reads what the solver prints. */
  isHeard: boolean;
  /** Whether the process may get another task. */
  mayBeReused: boolean;
  /** Environment variables that the worker was started without, and that its programs should have. */
  withheld: Record<string, string>;
}

/** The key tells these from anything that a solver sends on the same channel. */
export type WorkerMessage =
  | { boxgen: 'loading'; found?: Found }
  | { boxgen: 'solving' }
  /** A tidy run has left no timer, socket or process behind, but for a program that waits for its next problem. */
  | ({ boxgen: 'finished'; isTidy: boolean } & Ending)
  | { boxgen: 'refused'; message: string }
  | { boxgen: 'unloadable'; message: string };
