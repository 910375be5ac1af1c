// Stands between a solver and a problem: hides the solution, enforces the budget, and watches the solver's progress.
import type { Margins, Verdict } from '../../core/judge/index.js';
import { dot } from '../../core/linear-algebra/dense.js';
import { BeforeEvaluation, lookoutFor, type Lookout } from '../../core/problem/lookout.js';
import {
  asSpecified,
  exactOf,
  leastSquaresAsSpecified,
  type Evaluations,
} from '../../core/problem/methods/evaluation.js';
import { withSource, wrapped } from '../../core/problem/methods/least-squares.js';
import { passLendingOn } from '../../core/problem/methods/lending.js';
import type { Hessian, Jacobian, LeastSquares, Problem } from '../../core/problem/methods/types.js';
import { originalOf } from '../../core/spec/copy.js';
import type { ReadonlyVector, Vector } from '../../core/support/vectors.js';
import type { SolverProblem } from '../solvers/types.js';
import { BestPoint, intact } from './best-point.js';
import { courseOf } from './course.js';
import { KIND, PARTS } from './kinds.js';
import { Ledger } from './ledger.js';
import { Progress } from './progress.js';
import type { Budget, Measures, Sample } from './types.js';

/** In some engines the global is a getter, which costs as much as reading the clock. */
const clock = performance;

export type Limit = 'evaluation-limit' | 'time-limit';

/** Thrown into the solver. */
export class BudgetExhausted extends Error {
  override readonly name = 'BudgetExhausted';
}

export interface Wishes {
  onSample?: (sample: Sample) => void;
  /** Keep the best point, which takes a copy of each that is lower than all before it. */
  keepsBest?: boolean;
}

export class Monitor {
  readonly view: SolverProblem;
  /** The limit that the solver ran into. */
  limit: Limit | undefined = undefined;

  private readonly mostEvaluations: number;
  private readonly ofObjective: Lookout;
  /** For a call that does not evaluate f at its point: one that is refused, or one for residuals. */
  private readonly apart: Lookout;
  private readonly progress: Progress;
  private readonly bestValue: number;
  private readonly ledger: Ledger;
  private readonly best: BestPoint | undefined;
  private callsOutsideBox = 0;
  /** Of the call in progress. */
  private kind = 0;
  private lookout: Lookout;
  private completes = false;
  private isRefused = false;
  private exactValue = NaN;

  // In milliseconds.
  private readonly started: number;
  private readonly deadline: number;
  private entered: number;
  private evaluating = 0;
  private bookkeeping = 0;

  constructor(problem: Problem, margins: Margins, budget: Budget, { onSample, keepsBest }: Wishes = {}) {
    const { n, lower, upper, x0, project, createVector } = problem;
    const spec = originalOf(problem.spec);
    this.mostEvaluations = budget.evaluations;
    this.apart = new BeforeEvaluation(margins);
    this.lookout = this.ofObjective = lookoutFor(problem, margins);
    this.bestValue = problem.solution.value;
    this.progress = new Progress(courseOf(problem, margins), onSample);
    this.ledger = new Ledger(n);
    this.best = keepsBest ? new BestPoint() : undefined;

    // Each run gets the noise from its first call on, whatever the problem has been used for.
    const exact = exactOf(problem);
    const onRefusal = (x: ReadonlyVector): void => this.countRefusal(x);
    const { evaluations } = asSpecified(this.keepingValues(exact), spec, margins, onRefusal);
    const arrays = { lower: lower.slice(), upper: upper.slice(), x0: x0.slice() };
    this.view = { n, ...arrays, project, createVector, ...this.watching(evaluations) };
    passLendingOn(problem, this.view);
    const watched = (fit: LeastSquares): LeastSquares =>
      this.watchingResiduals(leastSquaresAsSpecified(fit, spec, margins, onRefusal));
    withSource(this.view, () => this.aside(() => wrapped(exact, watched)));
    this.started = this.entered = clock.now();
    this.deadline = this.started + 1000 * budget.seconds;
  }

  get overdue(): boolean {
    return clock.now() > this.deadline;
  }

  get secondsSinceCall(): number {
    return (clock.now() - this.entered) / 1000;
  }

  get bestPoint(): Float64Array | undefined {
    return this.best?.x;
  }

  /** Stops the clock and all further evaluations. The result takes the verdict on the returned point. */
  stop(): (verdict: Verdict | null) => Measures {
    const solver = (clock.now() - this.started - this.evaluating - this.bookkeeping) / 1000;
    const { ledger, callsOutsideBox } = this;
    this.limit ??= 'time-limit';
    this.ofObjective.after();
    this.progress.keepSample();
    return (verdict) => ({
      ...ledger.measures,
      seconds: { solver: Math.max(solver, 0), evaluation: this.evaluating / 1000 },
      callsOutsideBox,
      ...this.progress.measuresWith(verdict, ledger.total),
    });
  }

  /** Written out for each kind, so that the engine sees one callee in each and allocates nothing. */
  private watching(seen: Evaluations): Evaluations {
    return {
      value: (x: ReadonlyVector) => {
        this.enter(KIND.value, x);
        return this.leaveWith(seen.value(x), x);
      },
      gradient: (x: ReadonlyVector, out?: Float64Array) => {
        this.enter(KIND.gradient, x);
        const point = intact(x, out);
        const gradient = seen.gradient(x, out);
        this.leaveWith(this.exactValue, point);
        return gradient;
      },
      valueAndGradient: (x: ReadonlyVector, out: Vector) => {
        this.enter(KIND.valueAndGradient, x);
        const point = intact(x, out);
        return this.leaveWith(seen.valueAndGradient(x, out), point);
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

  private watchingResiduals(seen: LeastSquares): LeastSquares {
    return {
      ...seen,
      residuals: (x: ReadonlyVector, out?: Float64Array) => {
        this.enter(KIND.residuals, x, this.apart);
        const point = intact(x, out);
        const residuals = seen.residuals(x, out);
        this.exactValue = dot(residuals, residuals);
        this.leaveWith(this.exactValue, point);
        return residuals;
      },
      jacobian: (x: ReadonlyVector, out?: Jacobian) => {
        this.enter(KIND.jacobian, x, this.apart);
        return this.leave(seen.jacobian(x, out));
      },
      jacobianVector: (x: ReadonlyVector, v: ReadonlyVector, out?: Float64Array) => {
        this.enter(KIND.jacobianVector, x, this.apart);
        return this.leave(seen.jacobianVector(x, v, out));
      },
      jacobianTransposeVector: (x: ReadonlyVector, u: ReadonlyVector, out?: Float64Array) => {
        this.enter(KIND.jacobianTransposeVector, x, this.apart);
        return this.leave(seen.jacobianTransposeVector(x, u, out));
      },
    } as LeastSquares;
  }

  private enter(kind: number, x: ReadonlyVector, lookout: Lookout = this.ofObjective): void {
    this.entered = clock.now();
    this.completes = this.ledger.needsPoint(kind) && this.lookUp(kind, x);
    if (this.limit || (this.isUsedUp && !this.completes) || this.entered > this.deadline) this.refuseCall();
    lookout.before(x);
    this.lookout = lookout;
    this.kind = kind;
    this.isRefused = false;
  }

  private get isUsedUp(): boolean {
    return this.ledger.total >= this.mostEvaluations;
  }

  /** The time that this takes is booked to nobody, since only some ways of asking need it. */
  private lookUp(kind: number, x: ReadonlyVector): boolean {
    const before = this.entered;
    const completes = this.ledger.lookUp(kind, x);
    this.entered = clock.now();
    this.bookkeeping += this.entered - before;
    return completes;
  }

  /** The refusal may be thrown, and must use up the budget all the same. */
  private countRefusal(x: ReadonlyVector): void {
    this.isRefused = true;
    this.apart.before(x);
    this.count(false, this.apart);
  }

  private refuseCall(): never {
    this.limit ??= this.isUsedUp ? 'evaluation-limit' : 'time-limit';
    throw new BudgetExhausted(`The run has reached its ${this.limit.replace('-', ' ')}.`);
  }

  private leave<Result>(result: Result): Result {
    this.lookout.after();
    this.evaluating += clock.now() - this.entered;
    if (!this.isRefused) this.count(this.lookout.isFeasible, this.lookout);
    return result;
  }

  /** @param value with its noise, so that the best point is one that the solver could have chosen itself */
  private leaveWith(value: number, x: ReadonlyVector): number {
    const { best } = this;
    if (best && value < best.value && !this.isRefused && this.lookout.isFeasible) best.keep(x, value);
    return this.leave(value);
  }

  private count(isFeasible: boolean, lookout: Lookout): void {
    const { kind, completes, ledger } = this;
    ledger.enter(kind, completes);
    if (!isFeasible) this.callsOutsideBox++;
    if (completes || (PARTS[kind] === 0 && kind !== KIND.residuals)) return;
    const excess = isFeasible ? this.exactValue - this.bestValue : NaN;
    if (this.progress.note(ledger.total, excess, lookout)) this.keepSample();
  }

  /** For what may take long, and is not the solver's work: a user's `onSample`, or compiling the residuals. */
  private aside<Result>(work: () => Result): Result {
    const before = clock.now();
    const result = work();
    this.bookkeeping += clock.now() - before;
    return result;
  }

  private keepSample(): void {
    this.aside(() => this.progress.keepSample());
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
