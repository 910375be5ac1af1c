import type { Problem } from '../../core/problem/methods/types.js';
import type { Doubles, ReadonlyVector } from '../../core/support/vectors.js';

/** What a solver may know of a problem. */
export type SolverProblem = Pick<
  Problem,
  | 'n'
  | 'lower'
  | 'upper'
  | 'x0'
  | 'value'
  | 'gradient'
  | 'valueAndGradient'
  | 'hessianVector'
  | 'hessianDiagonal'
  | 'hessian'
  | 'project'
  | 'createVector'
> &
  Partial<Pick<Problem, 'leastSquares'>>;

export interface SolverOptions {
  /** Stop once the max norm of the projected gradient is no more than this. Default 1e-8. */
  tolerance?: number;
  /** The most evaluations of any kind. Default 100,000. */
  maxEvaluations?: number;
}

/** A point, with or without what the solver has to say of it. */
export type SolverAnswer =
  | ReadonlyVector
  | {
      x: ReadonlyVector;
      success?: boolean;
      message?: string;
      /** For each variable, that of its lower bound minus that of its upper one. */
      multipliers?: ReadonlyVector;
      /** The solver's own numbers by name, such as its iterations. */
      counts?: Record<string, number>;
    };

/** `Own` describes the solver's own settings, which arrive beside the two that every solver is given. */
export type Solver<Own extends object = object> = (
  problem: SolverProblem,
  options: Required<SolverOptions> & Partial<Own>,
) => SolverAnswer | Promise<SolverAnswer>;

export interface SolverResult {
  x: Doubles;
  value: number;
  projectedGradientNorm: number;
  iterations: number;
  evaluations: number;
  /** Whether the tolerance was met. */
  success: boolean;
  message: string;
  /** Lower minus upper. Absent if the gradient is not finite. */
  multipliers?: Doubles;
  counts: { iterations: number };
}
