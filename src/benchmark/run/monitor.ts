// Stands between a solver and a problem: hides the solution, enforces the budget, and watches the solver's progress.
import { uncounted } from '../../core/analysis/uncounted.js';
import { isInside, locate, type Margins, type Verdict } from '../../core/judge/index.js';
import {
  asSpecified,
  exactOf,
  refusesOutside,
  type Evaluations,
} from '../../core/problem/methods/evaluation.js';
import { passLendingOn } from '../../core/problem/methods/lending.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { originalOf } from '../../core/spec/copy.js';
import { checkInput, type ReadonlyVector, type Vector } from '../../core/support/vectors.js';
import type { SolverProblem } from '../solvers/types.js';
import {
  ACCURACIES,
  EVALUATION_KINDS,
  type Budget,
  type EvaluationKind,
  type Measures,
  type Sample,
} from './types.js';

/** The history keeps evaluations that lie this factor apart. */
const THINNING = 1.15;

export type Limit = 'evaluation-limit' | 'time-limit';

/** Thrown into the solver. */
export class BudgetExhausted extends Error {
  override readonly name = 'BudgetExhausted';
}

export class Monitor {
  readonly view: SolverProblem;
  /** The limit that the solver ran into. */
  limit: Limit | undefined;

  private readonly problem: Problem;
  private readonly budget: Budget;
  private readonly margins: Margins;
  private readonly onSample: ((sample: Sample) => void) | undefined;
  private readonly refusesOutside: boolean;
  /** At the start, projected on the box. */
  private readonly initialExcess: number;
  private readonly started: number;
  private readonly evaluations = Object.fromEntries(
    [...EVALUATION_KINDS, 'total'].map((kind) => [kind, 0]),
  ) as Measures['evaluations'];
  private readonly reached: Measures['reached'] = Object.fromEntries(ACCURACIES.map((tau) => [tau, null]));
  private readonly history: Sample[] = [];
  private readonly latest: Sample = { evaluation: 0, gap: Infinity, misidentified: 0 };
  private identifiedFrom: number | null = null;
  private exactValue = NaN;
  private callsOutsideBox = 0;
  private evaluating = 0;
  private inCalls = 0;
  private lastCall: number | undefined;

  constructor(problem: Problem, margins: Margins, budget: Budget, onSample?: (sample: Sample) => void) {
    const { n, lower, upper, x0, project, createVector } = problem;
    const spec = originalOf(problem.spec);
    this.problem = problem;
    this.budget = budget;
    this.margins = margins;
    this.onSample = onSample;
    this.refusesOutside = refusesOutside(spec);
    this.initialExcess = uncounted(problem, (exact) => exact.value(project(x0))) - problem.solution.value;

    // Each run gets the noise from its first call on, whatever the problem has been used for.
    const { evaluations: seen } = asSpecified(this.keepingValues(exactOf(problem)), spec, margins);
    this.view = {
      n,
      lower: lower.slice(),
      upper: upper.slice(),
      x0: x0.slice(),
      project,
      createVector,
      value: (x: ReadonlyVector) => this.watch('value', x, () => seen.value(x)),
      gradient: (x: ReadonlyVector, out?: Float64Array) =>
        this.watch('gradient', x, () => seen.gradient(x, out)),
      valueAndGradient: (x: ReadonlyVector, out: Vector) =>
        this.watch('valueAndGradient', x, () => seen.valueAndGradient(x, out)),
      hessianVector: (x: ReadonlyVector, v: ReadonlyVector, out?: Float64Array) =>
        this.watch('hessianVector', x, () => seen.hessianVector(x, v, out)),
      hessianDiagonal: (x: ReadonlyVector, out?: Float64Array) =>
        this.watch('hessianDiagonal', x, () => seen.hessianDiagonal(x, out)),
      hessian: (x, out) => this.watch('hessian', x, () => seen.hessian(x, out)),
    } as SolverProblem;
    passLendingOn(problem, this.view);
    this.started = performance.now();
  }

  get overdue(): boolean {
    return performance.now() - this.started > 1000 * this.budget.seconds;
  }

  get secondsSinceCall(): number {
    return (performance.now() - (this.lastCall ?? this.started)) / 1000;
  }

  /** Stops the clock and all further evaluations. The result takes the verdict on the returned point. */
  stop(): (verdict: Verdict | null) => Measures {
    const solver = (performance.now() - this.started - this.inCalls) / 1000;
    const { evaluations, callsOutsideBox, history } = this;
    this.limit ??= 'time-limit';
    if (this.latest.evaluation > (history.at(-1)?.evaluation ?? 0)) this.keepSample();
    return (verdict) => ({
      evaluations,
      seconds: { solver: Math.max(solver, 0), evaluation: this.evaluating / 1000 },
      callsOutsideBox,
      identifiedFrom: verdict?.activeSet.identified ? (this.identifiedFrom ?? evaluations.total) : null,
      reached: this.reachedWith(verdict),
      history,
    });
  }

  private watch<Result>(kind: EvaluationKind, x: ReadonlyVector, evaluate: () => Result): Result {
    const entered = performance.now();
    this.lastCall = entered;
    if (this.evaluations.total >= this.budget.evaluations) this.limit ??= 'evaluation-limit';
    if (this.overdue) this.limit ??= 'time-limit';
    if (this.limit) throw new BudgetExhausted(`The run has reached its ${this.limit.replace('-', ' ')}.`);

    // The point is looked at first, because the output may overwrite it.
    checkInput('x', x, this.problem.n);
    const { feasible, activeSet } = locate(x, this.margins);
    const refused = this.refusesOutside && !isInside(x, this.margins);
    const misidentified = activeSet.missed + activeSet.spurious;
    // A refusal may be thrown, and must use up the budget all the same.
    if (refused) this.count(kind, false, misidentified);

    const before = performance.now();
    const result = evaluate();
    this.evaluating += performance.now() - before;

    if (!refused) this.count(kind, feasible, misidentified);
    this.inCalls += performance.now() - entered;
    return result;
  }

  private count(kind: EvaluationKind, feasible: boolean, misidentified: number): void {
    this.evaluations[kind]++;
    this.evaluations.total++;
    if (!feasible) this.callsOutsideBox++;
    if (!kind.startsWith('hessian'))
      this.note(feasible ? this.exactValue - this.problem.solution.value : NaN, misidentified);
  }

  /** The exact evaluations, which leave f in `exactValue` before any noise is added. */
  private keepingValues(exact: Problem): Evaluations {
    const { n, hessianVector, hessianDiagonal, hessian } = exact;
    return {
      value: (x: ReadonlyVector) => (this.exactValue = exact.value(x)),
      gradient: (x: ReadonlyVector, out: Vector = new Float64Array(n)) => {
        this.exactValue = exact.valueAndGradient(x, out);
        return out;
      },
      valueAndGradient: (x: ReadonlyVector, out: Vector) =>
        (this.exactValue = exact.valueAndGradient(x, out)),
      hessianVector,
      hessianDiagonal,
      hessian,
    } as Evaluations;
  }

  /** A solver need not evaluate the point that it returns, but is charged for that if the point is to count. */
  private reachedWith(verdict: Verdict | null): Measures['reached'] {
    if (verdict && verdict.status !== 'infeasible')
      this.noteReached(verdict.valueGap, this.evaluations.total + 1);
    return this.reached;
  }

  private noteReached(excess: number, evaluation: number): void {
    for (const tau of ACCURACIES)
      if (excess <= tau * Math.max(this.initialExcess, 0)) this.reached[tau] ??= evaluation;
  }

  private note(excess: number, misidentified: number): void {
    const evaluation = this.evaluations.total;
    const { latest } = this;
    this.identifiedFrom = misidentified === 0 ? (this.identifiedFrom ?? evaluation) : null;
    if (excess < latest.gap) {
      latest.gap = excess;
      this.noteReached(excess, evaluation);
    }
    latest.evaluation = evaluation;
    latest.misidentified = misidentified;
    if (evaluation >= THINNING * (this.history.at(-1)?.evaluation ?? 0)) this.keepSample();
  }

  private keepSample(): void {
    this.history.push({ ...this.latest });
    this.onSample?.({ ...this.latest });
  }
}
