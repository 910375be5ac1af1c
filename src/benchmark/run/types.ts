// A run as result files store it; docs/benchmarking.md describes the format. Stored runs must stay readable.
import {
  roundingOfValue,
  type Reason,
  type Status,
  type Tolerances,
  type Verdict,
} from '../../core/judge/index.js';
import type { CompleteSpec } from '../../core/spec/types.js';

export const EVALUATION_KINDS = [
  'value',
  'gradient',
  'valueAndGradient',
  'hessianVector',
  'hessianDiagonal',
  'hessian',
] as const;
export type EvaluationKind = (typeof EVALUATION_KINDS)[number];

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

/** What counts as success: only the known solution, or any stationary point. */
export const SUCCESSES = ['solved', 'stationary'] as const;
export type Success = (typeof SUCCESSES)[number];

/** By default a solver is not blamed for finding another stationary point. */
export const succeeded = ({ outcome }: Pick<Run, 'outcome'>, success: Success = 'stationary'): boolean =>
  outcome === 'solved' || (success === 'stationary' && outcome === 'other-stationary-point');

export const reasonOf = ({ verdict }: Run): Reason | undefined => verdict?.reason ?? undefined;

export const hasUsedUpEvaluations = ({ measures, budget }: Run): boolean =>
  measures !== null && measures.evaluations.total >= budget.evaluations;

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
  /** Calls of any kind. Default 100,000. */
  evaluations: number;
  /** By the clock. Default 60. */
  seconds: number;
}

export interface Sample {
  evaluation: number;
  /** The lowest excess, f - f*, at a feasible point so far. */
  gap: number;
  /** Bounds missed or spurious at the latest point. */
  misidentified: number;
}

export interface Measures {
  /** Calls by kind, each counted once. */
  evaluations: Record<EvaluationKind | 'total', number>;
  /** Neither includes the time that the harness spends watching. */
  seconds: { solver: number; evaluation: number };
  callsOutsideBox: number;
  /** The evaluation from which the active set stayed identified, through to the returned point. */
  identifiedFrom: number | null;
  /** For each tau, the first evaluation at a feasible point with f - f* <= tau (f(x0) - f*). The returned point counts as one more. */
  reached: Record<string, number | null>;
  history: Sample[];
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
  /** What ran the solver, such as "SciPy 1.18.1, NumPy 2.5.4, Python 3.12.9". Only `boxgen bench` records it, and not for `exec:`. */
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
  /** On the returned point, if there was one. */
  verdict: Verdict | null;
  /** What `explain` says of a returned point that is not solved. */
  explanation?: string;
  /** Null if the solver had to be killed or took its process down. */
  measures: Measures | null;
}
