// What the reference solvers share: a feasible iterate, a trial point, and the reasons to stop.
import { maxNorm } from '../../core/linear-algebra/dense.js';
import { takeBackOf } from '../../core/problem/methods/lending.js';
import { fieldError } from '../../core/support/errors.js';
import { isObject, numberIn, optionalFields, validate, wholeNumber } from '../../core/support/validate.js';
import { show } from '../../core/support/wording.js';
import { runPass } from '../../core/wasm/pass.js';
import type { SolverOptions, SolverProblem, SolverResult } from './types.js';

const optionsSchema = optionalFields({
  tolerance: numberIn('a number, 0 or more', 0),
  maxEvaluations: wholeNumber(1),
});

const SUFFICIENT_DECREASE = 1e-4;
/** Near a solution changes of f drown in its rounding, and must not be held against a step. */
const VALUE_ROUNDING = 16 * Number.EPSILON;
/** Iterations in which neither f nor the projected gradient sets a record, after which a solver gives up. */
const PATIENCE = 500;

export interface Point {
  x: Float64Array;
  gradient: Float64Array;
  value: number;
}

export class Descent {
  current: Point;
  trial: Point;
  projectedGradientNorm = NaN;
  /** The max norm of the gradient at the start, which shows the scale of f. */
  readonly initialSlope: number;
  /** Copies that the passes read in place. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** For vectors that last until the run ends. None may be handed out. */
  readonly createVector: () => Float64Array;
  private readonly problem: SolverProblem;
  private readonly options: Required<SolverOptions>;
  private iterations = 0;
  private evaluations = 0;
  private readonly record = { value: Infinity, norm: Infinity, iteration: 0 };

  constructor(problem: SolverProblem, options: Required<SolverOptions>, createVector: () => Float64Array) {
    this.createVector = createVector;
    this.problem = problem;
    this.options = options;
    [this.current, this.trial] = [0, 1].map(() => ({
      x: createVector(),
      gradient: createVector(),
      value: NaN,
    }));
    this.lower = createVector();
    this.upper = createVector();
    this.lower.set(problem.lower);
    this.upper.set(problem.upper);
    problem.project(problem.x0, this.trial.x);
    this.evaluateTrial();
    this.accept();
    this.iterations = 0;
    this.initialSlope = maxNorm(this.current.gradient);
  }

  get exhausted(): boolean {
    return this.evaluations >= this.options.maxEvaluations;
  }

  /**
   * Puts the trial a share of the way to the projection of x + length * step.
   * The slope is the first-order change of f from the current point to there.
   */
  placeTrial(step: Float64Array, length: number, share: number = 1): { slope: number; moved: boolean } {
    const { x, gradient } = this.current;
    const inputs = [x, gradient, this.lower, this.upper, step];
    const found = runPass('placeTrialPass', inputs, [this.trial.x], [length, share]);
    return { slope: found.slope, moved: found.moved > 0 };
  }

  evaluateTrial(): void {
    this.evaluations++;
    this.trial.value = this.problem.valueAndGradient(this.trial.x, this.trial.gradient);
  }

  multiply(v: Float64Array, out: Float64Array): void {
    this.evaluations++;
    this.problem.hessianVector(this.current.x, v, out);
  }

  /** Armijo's condition, where `slope` is the first-order change of f from the current point to the trial. */
  trialImproves(reference: number, slope: number): boolean {
    return this.trial.value <= reference + SUFFICIENT_DECREASE * slope + VALUE_ROUNDING * Math.abs(reference);
  }

  /** The trial becomes the current point, and the other way round. */
  accept(): void {
    const { x, gradient } = this.trial;
    this.moveOn(
      runPass('projectedGradientNormPass', [x, gradient, this.lower, this.upper]).projectedGradientNorm,
    );
  }

  /** The same, with s . s and s . y for the changes s of x and y of the gradient, and the max norm of the new x. */
  acceptWithSecant(): { ss: number; sy: number; size: number } {
    const { trial, current, lower, upper } = this;
    const found = runPass('normAndSecantPass', [
      trial.x,
      trial.gradient,
      lower,
      upper,
      current.x,
      current.gradient,
    ]);
    this.moveOn(found.projectedGradientNorm);
    return { ss: found.sDotS, sy: found.sDotY, size: found.sizeOfX };
  }

  private moveOn(norm: number): void {
    [this.current, this.trial] = [this.trial, this.current];
    const { value } = this.current;
    const { record } = this;
    this.projectedGradientNorm = norm;
    this.iterations++;
    if (value < record.value || norm < record.norm) record.iteration = this.iterations;
    record.value = Math.min(record.value, value);
    record.norm = Math.min(record.norm, norm);
  }

  /** Takes steps until there is a reason to stop. A step returns whether it moved. */
  run(step: () => boolean): SolverResult {
    const success = (): boolean => this.projectedGradientNorm <= this.options.tolerance;
    const finite = (): boolean => Number.isFinite(this.current.value + this.projectedGradientNorm);
    while (
      finite() &&
      !success() &&
      !this.exhausted &&
      this.iterations - this.record.iteration < PATIENCE &&
      step()
    );

    let message = 'No further progress is possible.';
    if (!finite()) message = 'The value or the gradient is not finite.';
    else if (success()) message = 'The projected gradient is within the tolerance.';
    else if (this.exhausted) message = 'The evaluations are used up.';
    const {
      current: { x, value },
      projectedGradientNorm,
      iterations,
      evaluations,
    } = this;
    return {
      x: x.slice(),
      value,
      projectedGradientNorm,
      iterations,
      evaluations,
      success: finite() && success(),
      message,
      multipliers: this.multipliers(),
      counts: { iterations },
    };
  }

  /** What the projection takes off the gradient. */
  private multipliers(): Float64Array | undefined {
    const { current, lower, upper } = this;
    const { x, gradient } = current;
    const multipliers = new Float64Array(x.length);
    for (let i = 0; i < x.length; i++) {
      const slope = gradient[i];
      multipliers[i] = slope - Math.min(Math.max(slope, x[i] - upper[i]), x[i] - lower[i]);
      if (!Number.isFinite(multipliers[i])) return undefined;
    }
    return multipliers;
  }
}

/** Checks a solver's arguments, and runs its method. The run's vectors go back to the problem, however it ends. */
export function descend(
  problem: SolverProblem,
  options: SolverOptions,
  method: (descent: Descent) => SolverResult,
): SolverResult {
  if (!isObject(problem) || typeof problem.valueAndGradient !== 'function') {
    throw fieldError(
      'problem',
      `must be a result of generate(), but is ${show(problem)}.`,
      'invalid-argument',
    );
  }
  const { tolerance = 1e-8, maxEvaluations = 100_000 } = validate<SolverOptions>(
    optionsSchema,
    options,
    'options',
    'invalid-argument',
  );

  const takeBack = takeBackOf(problem);
  const borrowed: Float64Array[] = [];
  function borrow(): Float64Array {
    const vector = problem.createVector();
    borrowed.push(vector);
    return vector;
  }
  try {
    return method(new Descent(problem, { tolerance, maxEvaluations }, borrow));
  } finally {
    // The last to come back is the first to go out, so the next run gets them in the same roles.
    for (const vector of borrowed.reverse()) takeBack?.(vector);
  }
}
