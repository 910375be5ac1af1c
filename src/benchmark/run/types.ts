// A run as result files store it; docs/benchmarking.md describes the format. Stored runs must stay readable.
import {
  roundingOfValue,
  type Reason,
  type Status,
  type Tolerances,
  type Verdict,
} from '../../core/judge/index.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import { EVALUATION_KINDS, type ByKind, type EvaluationKind, type ResidualKind } from './kinds.js';

export const OUTCOMES = [
  'solved',
  'other-stationary-point',
  'not-stationary',
  'infeasible',
  'evaluation-limit',
  'time-limit',
  'invalid-result',
  'error',
  'crashed',
] as const satisfies readonly (Status | string)[];
export type Outcome = (typeof OUTCOMES)[number];

/** What counts as success: only the known solution or a lower stationary point, or any stationary point. */
export const SUCCESSES = ['solved', 'stationary'] as const;
export type Success = (typeof SUCCESSES)[number];

export const DEFAULT_SUCCESS: Success = 'stationary';

/** What is needed of a run to tell whether it succeeded. */
export interface Judged {
  outcome: Outcome;
  verdict?: Pick<Verdict, 'reason'> | null;
}

/** By default a solver is not blamed for finding another stationary point. It never is for finding a lower one. */
export function succeeded({ outcome, verdict }: Judged, success: Success = DEFAULT_SUCCESS): boolean {
  if (outcome !== 'other-stationary-point') return outcome === 'solved';
  return success === 'stationary' || verdict?.reason === 'lower-value';
}

export const reasonOf = ({ verdict }: Run): Reason | undefined => verdict?.reason ?? undefined;

/** A solver that keeps its own count may take each call for an evaluation. */
export function hasUsedUpEvaluations({ measures, budget }: Run): boolean {
  if (!measures) return false;
  const { evaluations } = measures;
  const calls = EVALUATION_KINDS.reduce((sum, kind) => sum + (evaluations[kind] ?? 0), 0);
  return Math.max(calls, evaluations.total) >= budget.evaluations;
}

/** Whether the solver claimed a success that is none even on the terms that it was given. */
export function isFalseClaim(run: Run): boolean {
  if (!run.claimedSuccess || succeeded(run)) return false;
  // Many solvers count a stop at their budget as a normal end, which is no claim to have converged.
  if (run.outcome === 'time-limit' || hasUsedUpEvaluations(run)) return false;
  const { verdict, askedTolerance } = run;
  if (!verdict || verdict.status === 'infeasible' || !Number.isFinite(verdict.value)) return true;
  // Where f has no digits left, its values cannot tell a solver that there is more to gain.
  if (Math.abs(verdict.valueGap) < roundingOfValue(verdict.value)) return false;
  return !(verdict.projectedGradientNorm <= askedTolerance!);
}

/** The shares tau of the initial excess for which a run notes when it got there. */
export const ACCURACIES = [1e-1, 1e-3, 1e-5, 1e-7] as const;

export interface Budget {
  /** Of any kind. A value and a gradient at one point are one. Default 100,000. */
  evaluations: number;
  /** By the clock. Default 60. */
  seconds: number;
}

export interface Step {
  evaluation: number;
  /** The lowest excess, f - f*, at a feasible point so far. */
  gap: number;
}

export interface Sample extends Step {
  /** Bounds missed or spurious at the latest point. */
  misidentified: number;
}

export interface Measures {
  /** The calls of each kind. In the `total`, a value and a gradient at one point count once. */
  evaluations: Record<Exclude<EvaluationKind, ResidualKind> | 'total', number> & Pick<ByKind, ResidualKind>;
  /** That total by kind, with such a pair as one `valueAndGradient`. Absent in older runs, which counted every call. */
  charged?: ByKind;
  /** Neither includes the time that the harness spends watching. */
  seconds: { solver: number; evaluation: number };
  callsOutsideBox: number;
  /** The evaluation from which the active set stayed identified, through to the returned point. Absent if no bound has a multiplier, or the run succeeded elsewhere than at xbar. */
  identifiedFrom?: number | null;
  /** The same for being on all degenerate bounds. Absent if there are none. */
  degenerateHeldFrom?: number | null;
  /** Of the multipliers that the solver handed in. Absent without them, and unless the run is solved at xbar. */
  multiplierError?: number;
  /** The solver's own numbers by name, if it handed any in. */
  counts?: Record<string, number>;
  /** f(x0) - f*. Absent in older runs. */
  initialGap?: number;
  /** For each tau, the first evaluation at a feasible point with f - f* <= tau (f(x0) - f*). The returned point counts as one more. */
  reached: Record<string, number | null>;
  /** The first evaluation within each tau of the run's own lowest value, and that value. Absent where xbar is known to be global. */
  milestones?: Step[];
  history: Sample[];
}

/** The variables that lie on a bound at xbar and are not fixed, and those of them whose multiplier is 0. */
export interface ActiveCounts {
  active: number;
  degenerate: number;
}

export interface Run {
  version: 1;
  packageVersion: string;
  /** Of the rules that judged the run. */
  rulesVersion: number;
  solver: string;
  /** The solver's own settings. Absent if it was given none. */
  options?: Record<string, unknown>;
  /** A hash of the solver's files. Only `boxgen bench` records it. */
  solverVersion?: string;
  /** What ran the solver, such as "SciPy 1.18.1, NumPy 2.5.4, Python 3.12.9". Only `boxgen bench` records it. A program names its own. */
  solverSoftware?: string;
  /** The text of `--solver` that chose the solver. Only `boxgen bench` records it. */
  solverArgument?: string;
  /** The environment variables that limited the threads of BLAS and OpenMP. Only `boxgen bench` records them. */
  threads?: Record<string, string>;
  /** The threads that evaluated the problem, where there were several. */
  evaluationThreads?: number;
  /** True if the run's process had done other runs before, so that its times hold less warm-up. */
  reusedProcess?: boolean;
  /** Present if every call went through a pipe to another process, which its times include. */
  piped?: true;
  spec: CompleteSpec;
  /** Tells problems apart whose specs hold a user's functions. Absent otherwise. */
  fingerprint?: string;
  /** On a user's own box, whose spec does not say them. Absent if the run's process died or had to be killed. */
  activeCounts?: ActiveCounts;
  budget: Budget;
  tolerances: Required<Tolerances>;
  /** The `tolerance` that the solver was given. Absent if its process died or had to be killed. */
  askedTolerance?: number;
  outcome: Outcome;
  /** The solver's own message, or what went wrong. */
  message: string | null;
  /** Where the solver threw. For a program or a process that died, the end of its standard error. */
  stack?: string;
  /** Whether the solver said that it had succeeded, if it said. */
  claimedSuccess: boolean | null;
  /** Present if the budget ended before the solver did, and the best point that it had evaluated was judged. */
  cutOff?: true;
  /** On the returned point, if there was one. */
  verdict: Verdict | null;
  /** What `explain` says of a returned point that is not solved. */
  explanation?: string;
  /** Null if the solver had to be killed or took its process down. */
  measures: Measures | null;
}
