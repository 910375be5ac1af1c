// Newton's method, damped as Levenberg and Marquardt damp it: by a multiple of the Hessian's diagonal, so that the
// scale of a variable does not matter. Stored specs depend on which minimiser these steps lead to.
import { holding, landing, projected, reachWithin, roomAround, unpressed } from '../box/bounds.js';
import { isFinitePoint, productOf, type Landscape, type Point } from '../landscape.js';
import { BOTTOMLESS, FAR_AWAY, MOST_STEPS, MOST_WORK, SUFFICIENT } from '../limits.js';
import type { LinearSystems, LocalHessian } from '../linear-systems.js';
import { crossesPole } from '../poles.js';
import { Drift } from './drift.js';

/** `stalled` is a point from which no step lowers f, though Newton's step is not small. */
export type Ending = 'stationary' | 'unbounded' | 'stalled' | 'unfinished';

/** For conjugate gradients. */
const REDUCTION = 1e-12;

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
  readonly drift: Drift;
  steps = 0;

  private readonly f: Landscape;
  private readonly systems: LinearSystems;
  private readonly firstValue: number;
  /** The diagonal, with a fading memory of larger entries. */
  private readonly weights: Float64Array;
  private largestEntry = 0;
  private damping = 0;
  private lastDamping = FIRST_DAMPING;
  private lastGain = Infinity;

  constructor(f: Landscape, systems: LinearSystems, start: Point) {
    this.f = f;
    this.systems = systems;
    this.drift = new Drift(f);
    this.point = start;
    this.firstValue = start.value;
    this.lastChange = f.vectors.filled(0);
    this.weights = f.vectors.filled(0);
  }

  /** How much of a value may be rounding, also where larger terms have cancelled in it. */
  get rounding(): number {
    return 1e-11 * Math.abs(this.point.value) + 1e-15 * Math.min(Math.abs(this.firstValue), 1000 * this.f.n);
  }

  /** What counts as a change of order 1 in each variable. */
  scales(): Float64Array {
    return this.f.vectors.largerSize(this.point.x, Math.min(this.largestEntry, 1), 1);
  }

  run(onStep: () => void, mostSteps: number = MOST_STEPS): Ending {
    const { f, systems } = this;
    const { vectors } = f;
    const mostWork = systems.work + MOST_WORK;
    const mark = vectors.mark();
    for (; this.steps < mostSteps && systems.work < mostWork; this.steps++) {
      vectors.keepOnly(mark, this.point, this.lastChange, this.drift.steps);
      const { x, value } = this.point;
      const largest = vectors.maxNorm(x);
      this.largestEntry = Math.max(this.largestEntry, largest);
      if (this.steps > 0 && (value < BOTTOMLESS || largest > FAR_AWAY)) return 'unbounded';
      if (vectors.scoped(() => vectors.maxNorm(unpressed(f, this.point).gradient)) === 0) return 'stationary';
      const ending = this.takeStep(systems.at(x));
      if (ending) return ending;
      onStep();
    }
    return 'unfinished';
  }

  private takeStep(hessian: LocalHessian): Ending | undefined {
    const { weights } = this;
    const { vectors } = this.f;
    vectors.largerSize(vectors.scaled(1 / 2, weights, weights), hessian.sizes, 1, weights);
    const mark = vectors.mark();

    let isIndefinite = false;
    if (this.damping === 0) {
      const newton =
        this.stepFor(hessian, 0, weights) ??
        this.stepFor(hessian, LEAST_DAMPING, vectors.largerSize(hessian.sizes, 0, weights));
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
      vectors.keepOnly(mark);
      const step = this.stepFor(hessian, this.damping, weights);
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

  /** Undefined unless the Hessian, shifted by a multiple of the weights, is positive definite. Bounds cut it short. */
  private stepFor(hessian: LocalHessian, damping: number, weights: Float64Array): DampedStep | undefined {
    const { f } = this;
    const { vectors } = f;
    const { x, gradient } = this.point;
    return vectors.scoped(() => {
      const downhill = vectors.scaled(-1, gradient);
      const shift = vectors.along(f.box ? holding(f, x, downhill, {}).held : 0, damping, weights);
      const { x: change, outcome } = hessian.solve(shift, downhill, REDUCTION);
      if (outcome === 'not-definite') return undefined;
      let gain = (vectors.dot(downhill, change) + damping * vectors.weightedSquare(change, weights)) / 2;
      if (reachWithin(f.bounds, x, change) < 1) {
        projected(roomAround(f, x), change, change);
        gain = vectors.dot(downhill, change) - vectors.dot(change, productOf(f, x, change)) / 2;
        if (!(gain > 0)) return undefined;
      }
      const length = vectors.largestRatio(change, this.scales());
      return Number.isFinite(gain + length) ? { change, gain, length } : undefined;
    });
  }

  private pointAfter({ change }: DampedStep): Point | undefined {
    const next = this.f.at(landing(this.f, this.point.x, change));
    return next.value === -Infinity || isFinitePoint(next) ? next : undefined;
  }

  /** Moves if f falls by enough, and then returns that fall over the predicted one. Otherwise 0. */
  private tryStep(step: DampedStep): number {
    const { f, point, rounding } = this;
    const { vectors } = f;
    const next = this.pointAfter(step);
    if (!next) return 0;
    let fall = point.value - next.value;
    // Where rounding hides the fall in the values, the slopes at both ends still show it.
    if (step.gain <= 100 * rounding && Math.abs(fall) <= 1000 * rounding) {
      fall = -(vectors.dot(point.gradient, step.change) + vectors.dot(next.gradient, step.change)) / 2;
    }
    if (!(fall > SUFFICIENT * step.gain) || !vectors.differ(next.x, point.x) || crossesPole(f, point, next))
      return 0;
    this.point = next;
    this.lastGain = Infinity;
    this.drift.note(step.change, step.gain);
    return fall / step.gain;
  }

  private isPolish({ length, gain }: DampedStep, { sizes }: LocalHessian): boolean {
    if (length > LONGEST_NOISE) return false;
    if (length <= SHORT && gain <= 1000 * this.rounding) return true;
    const { vectors } = this.f;
    const { x, gradient } = unpressed(this.f, this.point);
    const roots = vectors.root(sizes);
    const weightedSize = vectors.maxNorm(vectors.times(roots, x));
    return vectors.largestRatio(gradient, roots) <= 100 * Number.EPSILON * weightedSize;
  }

  /** Takes full steps for as long as they shrink. */
  private polish(step: DampedStep): Ending | undefined {
    const next = this.pointAfter(step);
    this.lastChange = step.change;
    if (!next || step.gain >= 0.9 * this.lastGain || crossesPole(this.f, this.point, next))
      return 'stationary';
    this.point = next;
    this.lastGain = step.gain;
    const isNegligible = step.length <= NEGLIGIBLE && step.gain <= NEGLIGIBLE * this.rounding;
    return isNegligible ? 'stationary' : undefined;
  }
}
