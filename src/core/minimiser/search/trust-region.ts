// Newton's method in a trust region that has a radius for each variable. The region is a box, so bounds on the
// variables only cut it further. Radii follow how well each variable's gradient was predicted, and not its
// curvature, which may be tiny or 0.
import { runPass, type Results } from '../../wasm/pass.js';
import { landing, projected, unpressed } from '../box/bounds.js';
import { ModelOnBox } from '../box/model.js';
import { shortOfBounds } from '../box/short-step.js';
import { isFinitePoint, type Landscape, type Point } from '../landscape.js';
import { BOTTOMLESS, FAR_AWAY, MOST_STEPS, MOST_WORK, SUFFICIENT } from '../limits.js';
import type { LinearSystems, LocalHessian } from '../linear-systems.js';
import { crossesPole, mayCrossPole } from '../poles.js';
import { isSettled, SAFETY, steepnessOf, withRounding, type MeasuredPoint } from '../rounding-at-point.js';
import { Model, type Step } from './model.js';

/** `blocked` and `stalled` are points from which no step lowers f: at the edge of the domain, and elsewhere. */
export type Ending = 'settled' | 'unbounded' | 'blocked' | 'stalled' | 'unfinished';

const MOST_REJECTIONS = 60;
/** A variable that has shrunk by this much is probably on its way to 0, which it would never reach exactly. */
const VANISHED = 1e-12;
/** On a box, each variable may go this share as far as the one that went farthest, in their lengths. */
const LEAST_STRIDE = 0.03;
/** And at most this many lengths, since an interior-point step searches the whole region. */
const MOST_STRIDE = 16;
/** An edge that stopped a step this recently is why the steps have ended. */
const RECENT = 10;

/** A step that has been tried. */
interface Trial {
  next: Point;
  /** The fall of f over the predicted one. */
  quality: number;
  /** For each variable, how much of the predicted fall its gradient has failed to bring. */
  misses: Float64Array;
}

export class TrustRegion {
  point: MeasuredPoint;
  steps = 0;
  /** The largest entry of x after half of its steps, or a little earlier. */
  halfway: number;
  private checkpoint: number;
  private readonly f: Landscape;
  private readonly systems: LinearSystems;
  private readonly radii: Float64Array;
  /** The largest size that each variable has had. */
  private readonly extent: Float64Array;
  private readonly horizon: number;
  private readonly model: Model;
  /** From here on, the vectors are those of its points. */
  private readonly mark: number;
  private lastBlocked = -Infinity;

  /**
   * It goes on to change these two.
   * @param lengths what counts as a change of order 1 in each variable
   * @param radii the first ones
   */
  constructor(
    f: Landscape,
    systems: LinearSystems,
    start: Float64Array,
    lengths: Float64Array,
    radii: Float64Array,
  ) {
    this.f = f;
    this.systems = systems;
    this.radii = radii;
    this.halfway = this.checkpoint = f.vectors.maxNorm(start);
    this.extent = lengths;
    this.horizon = FAR_AWAY * Math.max(f.vectors.maxNorm(lengths), 1);
    this.model = f.box ? new ModelOnBox(f, radii) : new Model(f, radii);
    this.mark = f.vectors.mark();
    this.point = withRounding(f, f.at(start));
  }

  run(onStep: () => void, mostSteps: number = MOST_STEPS): Ending {
    const { f, systems } = this;
    const mostWork = systems.work + MOST_WORK;
    for (; this.steps < mostSteps && systems.work < mostWork; this.steps++) {
      f.vectors.keepOnly(this.mark, this.point);
      const { steepest, vanishing, runaways } = this.survey();
      if (this.steps > 0 && runaways > 0) return 'unbounded';
      if (steepest <= 1 || (vanishing > 0 && this.settlesAtZero())) return 'settled';
      if (!this.takeStep(systems.at(this.point.x))) return this.endingWithout('stalled');
      // The levels are estimates, and an entry may stay a little above its own for ever.
      if (steepest <= SAFETY && this.model.hasStoppedGaining && isSettled(f, this.point)) return 'settled';
      onStep();
    }
    return this.endingWithout('unfinished');
  }

  private survey(): Results<'surveyPass'> {
    const { x, value, gradient, rounding } = this.point;
    const horizon = value < BOTTOMLESS ? -1 : this.horizon;
    const operands = [x, gradient, rounding.gradient, ...this.f.bounds, this.extent];
    return runPass('surveyPass', operands, [], [SAFETY, VANISHED, horizon]);
  }

  private endingWithout(ending: Ending): Ending {
    if (isSettled(this.f, this.point)) return 'settled';
    return this.steps - this.lastBlocked <= RECENT ? 'blocked' : ending;
  }

  private takeStep(hessian: LocalHessian): boolean {
    const { vectors } = this.f;
    const mark = vectors.mark();
    for (let rejections = 0; rejections < MOST_REJECTIONS; rejections++) {
      vectors.keepOnly(mark);
      const wanted = vectors.scoped(() => this.model.stepFrom(this.point, hessian));
      if (!wanted) return false;
      const { step, trial } = this.tryUpToBounds(wanted);
      if (trial && trial.quality > SUFFICIENT) {
        this.adaptRadii(step, trial);
        if (this.f.box) this.restoreRadii(step);
        vectors.keepOnly(mark, trial.next);
        this.moveTo(trial.next);
        return true;
      }
      if (!trial) this.lastBlocked = this.steps;
      // Where the first guess at the radii is out by many powers of ten, halving would take too long.
      this.shrinkRadii(step, trial, 2 + rejections * rejections);
    }
    return false;
  }

  private moveTo(next: Point): void {
    this.point = withRounding(this.f, next);
    const isPowerOfTwo = (this.steps & (this.steps - 1)) === 0;
    if (isPowerOfTwo) [this.halfway, this.checkpoint] = [this.checkpoint, this.f.vectors.maxNorm(next.x)];
    this.f.vectors.largerSize(this.extent, next.x, 0, this.extent);
  }

  /** f may be fine up to a bound and not on it, as x log x is. */
  private tryUpToBounds(step: Step): { step: Step; trial: Trial | undefined } {
    const trial = this.tryOut(step);
    const hasFailed = !trial || trial.next.value === Infinity;
    const shorter = hasFailed && this.f.box && shortOfBounds(this.f, this.point, step);
    return shorter ? { step: shorter, trial: this.tryOut(shorter) } : { step, trial };
  }

  /** Undefined where the step leaves the domain. */
  private tryOut({ change, response, gain }: Step): Trial | undefined {
    const { f } = this;
    const { x, value, gradient, rounding } = this.point;
    const next = f.at(landing(f, x, change));
    const overflows = next.value === Infinity;
    if (!(overflows || isFinitePoint(next)) || mayCrossPole(f, x, next.x)) return undefined;
    if (overflows) return { next, quality: 0, misses: f.vectors.filled(0) };

    const misses = f.vectors.take();
    const { net, gross } = runPass(
      'missesPass',
      [gradient, next.gradient, rounding.gradient, change, response],
      [misses],
    );
    // Where rounding hides the fall in the values, the slopes at both ends still show it.
    const noise = SAFETY * rounding.value;
    const isHidden = gain <= noise && Math.abs(value - next.value) <= 2 * noise;
    const fall = isHidden || gross <= 1e-3 * gain ? gain - net : value - next.value;
    const quality = fall / gain;
    // A formula has ruled a pole out already.
    if (!f.insight && quality > SUFFICIENT && crossesPole(f, this.point, next)) return undefined;
    return { next, quality, misses };
  }

  private adaptRadii({ change, response }: Step, { quality, misses }: Trial): void {
    const { radii } = this;
    // Damping shares the room among all variables, so that with many of them none comes near its own radius.
    const ofRadius = quality > 0.95 && this.model.wasDamped ? 2 : 1;
    const ofLength = quality > 0.75 ? 4 : 2;
    const factors = quality > 0.25 ? [ofRadius, ofLength] : [1 / 2, 0];
    runPass('adaptRadiiPass', [radii, this.point.gradient, change, response, misses], [radii], factors);
  }

  /** A variable that rests on a bound earns no radius, and would be frozen once it is released. */
  private restoreRadii({ change }: Step): void {
    const { radii, extent } = this;
    const stride = Math.min(this.f.vectors.largestRatio(change, extent), 1);
    runPass('limitRadiiPass', [radii, extent], [radii], [LEAST_STRIDE * stride, MOST_STRIDE]);
  }

  /** All of them, and most those of the variables that were predicted worst. */
  private shrinkRadii({ change }: Step, trial: Trial | undefined, divisor: number): void {
    const { radii } = this;
    const { vectors } = this.f;
    const worst = trial ? vectors.maxNorm(trial.misses) : 0;
    const [blame, kept] = worst > 0 ? [worst / 4, 1] : [Infinity, vectors.largestRatio(change, radii)];
    runPass('shrinkRadiiPass', [radii, change, trial?.misses ?? 0], [radii], [blame, kept, divisor]);
  }

  /** Tries the point with the variables at 0 that have all but vanished. */
  private settlesAtZero(): boolean {
    const { f } = this;
    const { x, value, gradient, rounding } = unpressed(f, this.point);
    const hasVanished = (i: number): boolean => Math.abs(x[i]) <= VANISHED * this.extent[i];
    const isUnsettled = (i: number): boolean => Math.abs(gradient[i]) > SAFETY * rounding.gradient[i];
    for (const all of [true, false]) {
      const zeroed = x.map((entry, i) => (hasVanished(i) && (all || isUnsettled(i)) ? 0 : entry));
      const trial = f.at(projected(f.bounds, zeroed, zeroed));
      if (!isFinitePoint(trial) || trial.value > value + SAFETY * rounding.value) continue;
      const point = withRounding(f, trial);
      if (steepnessOf(f, point) > 1) continue;
      this.point = point;
      return true;
    }
    return false;
  }
}
