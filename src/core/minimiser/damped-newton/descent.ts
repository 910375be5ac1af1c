// Newton's method, damped as Levenberg and Marquardt damp it: by a multiple of the Hessian's diagonal, so that the
// scale of a variable does not matter. Stored specs depend on which minimiser these steps lead to.
import { dot, maxNorm } from '../../linear-algebra/dense.js';
import { Drift } from './drift.js';
import type { HessianSolver, LocalHessian } from './hessian-solver.js';
import type { Landscape, Point } from '../landscape.js';

/** `stalled` is a point from which no step lowers f, though Newton's step is not small. */
export type Ending = 'stationary' | 'unbounded' | 'stalled' | 'unfinished';

const MOST_STEPS = 5000;
/** About a minute of multiplications. */
const MOST_WORK = 5e10;
const FAR_AWAY = 1e50;
const BOTTOMLESS = -1e200;

const FIRST_DAMPING = 1e-3;
const MOST_DAMPING = 1e40;
/** Lets a Hessian that is only semidefinite be factored. */
const LEAST_DAMPING = 1e-13;
/** Relative lengths of a step. From the first on, Newton's steps are only polish. */
const SHORT = 1e-7;
const NEGLIGIBLE = 1e-17;
/** Steps that rounding alone causes can be this long, where the Hessian is ill-conditioned. */
const LONGEST_NOISE = 1e-3;

interface DampedStep {
  change: Float64Array;
  /** The fall of f that the quadratic model predicts. */
  gain: number;
  length: number;
}

export class Descent {
  point: Point;
  /** The last of Newton's own steps, which shows how far the point may be from the stationary one. */
  lastChange: Float64Array;
  readonly drift = new Drift();
  steps = 0;

  private readonly f: Landscape;
  private readonly solver: HessianSolver;
  private readonly firstValue: number;
  /** The diagonal, with a fading memory of larger entries. */
  private readonly weights: Float64Array;
  private largestEntry = 0;
  private damping = 0;
  private lastDamping = FIRST_DAMPING;
  private lastGain = Infinity;

  constructor(f: Landscape, solver: HessianSolver, start: Point) {
    this.f = f;
    this.solver = solver;
    this.point = start;
    this.firstValue = start.value;
    this.lastChange = new Float64Array(f.n);
    this.weights = new Float64Array(f.n);
  }

  /** How much of a value may be rounding, also where larger terms have cancelled in it. */
  get rounding(): number {
    return 1e-11 * Math.abs(this.point.value) + 1e-15 * Math.min(Math.abs(this.firstValue), 1000 * this.f.n);
  }

  /** What counts as a change of order 1 in a variable. */
  scaleOf(i: number): number {
    return Math.max(Math.abs(this.point.x[i]), Math.min(this.largestEntry, 1)) || 1;
  }

  run(onStep: () => void): Ending {
    for (; this.steps < MOST_STEPS && this.solver.work < MOST_WORK; this.steps++) {
      const { x, value, gradient } = this.point;
      this.largestEntry = Math.max(this.largestEntry, maxNorm(x));
      if (this.steps > 0 && (value < BOTTOMLESS || maxNorm(x) > FAR_AWAY)) return 'unbounded';
      if (maxNorm(gradient) === 0) return 'stationary';
      const ending = this.takeStep(this.solver.at(x));
      if (ending) return ending;
      onStep();
    }
    return 'unfinished';
  }

  private takeStep(hessian: LocalHessian): Ending | undefined {
    const { weights } = this;
    for (let i = 0; i < weights.length; i++)
      weights[i] = Math.max(hessian.sizes[i] || 0, weights[i] / 2) || 1;

    let isIndefinite = false;
    if (this.damping === 0) {
      const newton =
        this.stepFor(
          hessian,
          weights.map(() => 0),
        ) ??
        this.stepFor(
          hessian,
          hessian.sizes.map((size, i) => LEAST_DAMPING * (size || weights[i])),
        );
      if (newton && this.isPolish(newton, hessian)) return this.polish(newton);
      if (newton && this.tryStep(newton) > 0) return undefined;
      isIndefinite = !newton;
      this.damping = this.lastDamping;
    }
    for (
      let growth = 2;
      this.damping < MOST_DAMPING;
      this.damping *= growth, growth = Math.min(2 * growth, 16)
    ) {
      const step = this.stepFor(
        hessian,
        weights.map((weight) => this.damping * weight),
      );
      if (!step) continue;
      // A symmetric start can lead to a saddle point, and no step away from it.
      if (isIndefinite && step.length <= 1e-10 && this.damping <= 1000) return 'stationary';
      const quality = this.tryStep(step);
      if (quality > 0) return this.relax(quality, step);
    }
    return 'stalled';
  }

  private relax(quality: number, step: DampedStep): undefined {
    if (quality > 0.75) this.damping /= quality > 0.95 ? 8 : 3;
    if (quality < 0.25) this.damping *= 2;
    this.lastDamping = Math.max(this.damping, LEAST_DAMPING);
    if (this.damping < 1e-9 || step.length <= 100 * SHORT) this.damping = 0;
    return undefined;
  }

  /** Undefined unless the shifted Hessian is positive definite. */
  private stepFor(hessian: LocalHessian, shift: Float64Array): DampedStep | undefined {
    const { gradient } = this.point;
    const { x: change, outcome } = hessian.solve(
      shift,
      gradient.map((entry) => -entry),
    );
    let gain = -dot(gradient, change) / 2;
    let length = 0;
    for (let i = 0; i < change.length; i++) {
      gain += (shift[i] * change[i] * change[i]) / 2;
      length = Math.max(length, Math.abs(change[i]) / this.scaleOf(i));
    }
    return outcome !== 'not-definite' && Number.isFinite(gain + length)
      ? { change, gain, length }
      : undefined;
  }

  private pointAfter({ change }: DampedStep): Point | undefined {
    const next = this.f.at(this.point.x.map((entry, i) => entry + change[i]));
    const isUsable = next.value === -Infinity || Number.isFinite(next.value + maxNorm(next.gradient));
    return isUsable ? next : undefined;
  }

  /** Moves if f falls by enough, and then returns that fall over the predicted one. Otherwise 0. */
  private tryStep(step: DampedStep): number {
    const { point, rounding } = this;
    const next = this.pointAfter(step);
    if (!next) return 0;
    let fall = point.value - next.value;
    // Where rounding hides the fall in the values, the slopes at both ends still show it.
    if (step.gain <= 100 * rounding && Math.abs(fall) <= 1000 * rounding) {
      fall = -(dot(point.gradient, step.change) + dot(next.gradient, step.change)) / 2;
    }
    const hasMoved = next.x.some((entry, i) => entry !== point.x[i]);
    if (!hasMoved || !(fall > 1e-4 * step.gain)) return 0;
    this.point = next;
    this.lastGain = Infinity;
    this.drift.note(step.change, step.gain);
    return fall / step.gain;
  }

  private isPolish({ length, gain }: DampedStep, { sizes }: LocalHessian): boolean {
    const { x, gradient } = this.point;
    if (length > LONGEST_NOISE) return false;
    const weightedSize = x.reduce(
      (largest, entry, i) => Math.max(largest, Math.sqrt(sizes[i]) * Math.abs(entry)),
      0,
    );
    const isRounding = (entry: number, i: number): boolean =>
      Math.abs(entry) <= 100 * Number.EPSILON * Math.sqrt(sizes[i]) * weightedSize;
    return (length <= SHORT && gain <= 1000 * this.rounding) || gradient.every(isRounding);
  }

  /** Takes full steps for as long as they shrink. */
  private polish(step: DampedStep): Ending | undefined {
    const next = this.pointAfter(step);
    this.lastChange = step.change;
    if (!next || step.gain >= 0.9 * this.lastGain) return 'stationary';
    this.point = next;
    this.lastGain = step.gain;
    const isNegligible = step.length <= NEGLIGIBLE && step.gain <= NEGLIGIBLE * this.rounding;
    return isNegligible ? 'stationary' : undefined;
  }
}
