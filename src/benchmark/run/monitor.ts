// Stands between a solver and a problem: hides the solution, enforces the budget, and watches the solver's progress.
import { uncounted } from '../../core/analysis/uncounted.js';
import type { Margins, Verdict } from '../../core/judge/index.js';
import { BeforeEvaluation, lookoutFor, type Lookout } from '../../core/problem/lookout.js';
import { asSpecified, exactOf, type Evaluations } from '../../core/problem/methods/evaluation.js';
import { passLendingOn } from '../../core/problem/methods/lending.js';
import type { Hessian, Problem } from '../../core/problem/methods/types.js';
import { originalOf } from '../../core/spec/copy.js';
import type { ReadonlyVector, Vector } from '../../core/support/vectors.js';
import type { SolverProblem } from '../solvers/types.js';
import { Progress } from './progress.js';
import { EVALUATION_KINDS, type Budget, type EvaluationKind, type Measures, type Sample } from './types.js';

/** Each kind of call by its number, since counting by name would take as long as a small evaluation. */
const KIND = Object.fromEntries(EVALUATION_KINDS.map((kind, k) => [kind, k])) as Record<
  EvaluationKind,
  number
>;

/** In some engines the global is a getter, which costs as much as reading the clock. */
const clock = performance;

export type Limit = 'evaluation-limit' | 'time-limit';

/** Thrown into the solver. */
export class BudgetExhausted extends Error {
  override readonly name = 'BudgetExhausted';
}

export class Monitor {
  readonly view: SolverProblem;
  /** The limit that the solver ran into. */
  limit: Limit | undefined = undefined;

  private readonly mostCalls: number;
  private readonly lookout: Lookout;
  /** For a call that is refused, and so evaluates nothing at its point. */
  private readonly ofRefused: Lookout;
  private readonly progress: Progress;
  private readonly bestValue: number;
  private readonly counts = EVALUATION_KINDS.map(() => 0);
  private total = 0;
  private callsOutsideBox = 0;
  /** Of the call in progress. */
  private kind = 0;
  private isRefused = false;
  private exactValue = NaN;

  // In milliseconds.
  private readonly started: number;
  private readonly deadline: number;
  private entered: number;
  private evaluating = 0;
  private sampling = 0;

  constructor(problem: Problem, margins: Margins, budget: Budget, onSample?: (sample: Sample) => void) {
    const { n, lower, upper, x0, project, createVector } = problem;
    const spec = originalOf(problem.spec);
    this.mostCalls = budget.evaluations;
    this.ofRefused = new BeforeEvaluation(margins);
    this.lookout = lookoutFor(problem, margins);
    this.bestValue = problem.solution.value;
    const atStart = uncounted(problem, (exact) => exact.value(project(x0)));
    this.progress = new Progress(atStart - this.bestValue, onSample);

    // Each run gets the noise from its first call on, whatever the problem has been used for.
    const { evaluations } = asSpecified(this.keepingValues(exactOf(problem)), spec, margins, (x) =>
      this.countRefusal(x),
    );
    const arrays = { lower: lower.slice(), upper: upper.slice(), x0: x0.slice() };
    this.view = { n, ...arrays, project, createVector, ...this.watching(evaluations) };
    passLendingOn(problem, this.view);
    this.started = this.entered = clock.now();
    this.deadline = this.started + 1000 * budget.seconds;
  }

  get overdue(): boolean {
    return clock.now() > this.deadline;
  }

  get secondsSinceCall(): number {
    return (clock.now() - this.entered) / 1000;
  }

  /** Stops the clock and all further evaluations. The result takes the verdict on the returned point. */
  stop(): (verdict: Verdict | null) => Measures {
    const solver = (clock.now() - this.started - this.evaluating - this.sampling) / 1000;
    const { total, callsOutsideBox } = this;
    const byKind = Object.fromEntries(EVALUATION_KINDS.map((kind, k) => [kind, this.counts[k]]));
    this.limit ??= 'time-limit';
    this.lookout.after();
    this.progress.keepSample();
    return (verdict) => ({
      evaluations: { ...byKind, total } as Measures['evaluations'],
      seconds: { solver: Math.max(solver, 0), evaluation: this.evaluating / 1000 },
      callsOutsideBox,
      ...this.progress.measuresWith(verdict, total),
    });
  }

  /** Written out for each kind, so that the engine sees one callee in each and allocates nothing. */
  private watching(seen: Evaluations): Evaluations {
    return {
      value: (x: ReadonlyVector) => {
        this.enter(KIND.value, x);
        return this.leave(seen.value(x));
      },
      gradient: (x: ReadonlyVector, out?: Float64Array) => {
        this.enter(KIND.gradient, x);
        return this.leave(seen.gradient(x, out));
      },
      valueAndGradient: (x: ReadonlyVector, out: Vector) => {
        this.enter(KIND.valueAndGradient, x);
        return this.leave(seen.valueAndGradient(x, out));
      },
      hessianVector: (x: ReadonlyVector, v: ReadonlyVector, out?: Float64Array) => {
        this.enter(KIND.hessianVector, x);
        return this.leave(seen.hessianVector(x, v, out));
      },
      hessianDiagonal: (x: ReadonlyVector, out?: Float64Array) => {
        this.enter(KIND.hessianDiagonal, x);
        return this.leave(seen.hessianDiagonal(x, out));
      },
      hessian: (x: ReadonlyVector, out?: Hessian) => {
        this.enter(KIND.hessian, x);
        return this.leave(seen.hessian(x, out));
      },
    } as Evaluations;
  }

  private enter(kind: number, x: ReadonlyVector): void {
    this.entered = clock.now();
    if (this.limit || this.total >= this.mostCalls || this.entered > this.deadline) this.refuseCall();
    this.lookout.before(x);
    this.kind = kind;
    this.isRefused = false;
  }

  /** The refusal may be thrown, and must use up the budget all the same. */
  private countRefusal(x: ReadonlyVector): void {
    this.isRefused = true;
    this.ofRefused.before(x);
    this.count(false, this.ofRefused.misidentified);
  }

  private refuseCall(): never {
    this.limit ??= this.total >= this.mostCalls ? 'evaluation-limit' : 'time-limit';
    throw new BudgetExhausted(`The run has reached its ${this.limit.replace('-', ' ')}.`);
  }

  private leave<Result>(result: Result): Result {
    this.lookout.after();
    this.evaluating += clock.now() - this.entered;
    if (!this.isRefused) this.count(this.lookout.isFeasible, this.lookout.misidentified);
    return result;
  }

  private count(isFeasible: boolean, misidentified: number): void {
    const { kind } = this;
    this.counts[kind]++;
    this.total++;
    if (!isFeasible) this.callsOutsideBox++;
    if (kind > KIND.valueAndGradient) return;
    const excess = isFeasible ? this.exactValue - this.bestValue : NaN;
    if (this.progress.note(this.total, excess, misidentified)) this.keepSample();
  }

  /** A user's `onSample` may take long, which is not the solver's time. */
  private keepSample(): void {
    const before = clock.now();
    this.progress.keepSample();
    this.sampling += clock.now() - before;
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
}
