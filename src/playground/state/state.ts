// All that the page shows. The controls, the address and the panels are drawn from it, and hold nothing themselves.
import type { HuntFailure, HuntProgress } from '../../benchmark/hunt/hunter.js';
import type { Sample } from '../../benchmark/run/types.js';
import type { Spec } from '../../core/spec/types.js';
import type { Memory } from '../problem/memory.js';
import type {
  Complaint,
  Description,
  Finished,
  Pair,
  Slice,
  SolverChoice,
  Sparsity,
} from '../problem/messages.js';

/** Text as it was typed, which the spec may hold in another form. With a fault, the spec does not hold it at all. */
export interface Typed {
  text: string;
  fault?: string;
}

/** What one step of the browser's history holds. */
export interface Work {
  spec: Spec;
  /** By the id of the control. */
  typed: Record<string, Typed>;
  memory: Memory;
  /** The variables that the user chose for the slice, from 0. They may not exist at the present n. */
  chosenPair?: Pair;
}

/** A result, with the problem that made it. */
export interface Made<Value> {
  spec: Spec;
  value: Value;
}

export type RunEnding = { kind: 'stopped' } | ({ kind: 'run' } & Finished) | ({ kind: 'error' } & Complaint);

export interface SolverRun {
  /** Tells it from an earlier run of the same solver on the same problem. */
  id: number;
  spec: Spec;
  solver: SolverChoice;
  samples: Sample[];
  path?: { variables: Pair; points: Pair[] };
  /** Absent while it runs. */
  ending?: RunEnding;
}

export type HuntEnding =
  | { kind: 'stopped' }
  | { kind: 'hung' }
  | { kind: 'done'; headline: string }
  | ({ kind: 'error' } & Complaint);

/** A hunt draws its own problems, so it belongs to a solver alone. */
export interface SolverHunt {
  id: number;
  solver: SolverChoice;
  /** Absent before the first trial. */
  progress?: HuntProgress;
  failures: HuntFailure[];
  ending?: HuntEnding;
}

/** Code that another tab, or an earlier visit, left in this browser. */
export interface Draft {
  key: string;
  source: string;
  savedAt?: number;
}

export interface Notice {
  text: string;
  /** The id of the element that shows it. */
  at: 'action-status' | 'hunt-status';
  isBad?: boolean;
}

export interface State extends Work {
  /** Counts the changes that are steps in the browser's history. */
  step: number;
  /** The control whose further changes belong to the present step. */
  editing?: string;
  /** Why the address could not be read. */
  linkFault?: string;
  /** The first variable in the table of numbers, from 0. */
  firstRow: number;
  notice?: Notice;

  solverName: string;
  source: string;
  drafts: Draft[];
  isUnsaved: boolean;

  description?: Made<Description>;
  complaint?: Made<Complaint>;
  slice?: Made<Slice>;
  sparsity?: Made<Sparsity>;
  /** Whether the pictures are still being made. */
  isBusy: boolean;
  run?: SolverRun;
  hunt?: SolverHunt;
}
