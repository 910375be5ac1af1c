// Newton's method in a trust region that has a radius for each variable. The region is a box, so bounds on the
// variables would only cut it further. Radii follow how well each variable's gradient was predicted, and not its
// curvature, which may be tiny or 0.
import { along, maxNorm } from '../../linear-algebra/dense.js';
import { isFinitePoint, type Landscape, type Point } from '../landscape.js';
import type { LinearSystems, LocalHessian } from '../linear-systems.js';
import { firstUnsettled, SAFETY, withRounding, type MeasuredPoint } from '../rounding.js';
import { Model, type Step } from './model.js';
import { polished } from './polish.js';

/** `blocked` and `stalled` are points from which no step lowers f: at the edge of the domain, and elsewhere. */
export type Ending = 'settled' | 'unbounded' | 'blocked' | 'stalled' | 'unfinished';

const MOST_STEPS = 5000;
/** About a minute of multiplications. */
const MOST_WORK = 5e10;
const MOST_REJECTIONS = 60;
const FAR_AWAY = 1e50;
const BOTTOMLESS = -1e200;
/** A variable that has shrunk by this much is probably on its way to 0, which it would never reach exactly. */
const VANISHED = 1e-12;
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
  /** Where it was after half of its steps, or a little earlier. */
  halfway: Float64Array;
  private checkpoint: Float64Array;
  private readonly f: Landscape;
  private readonly systems: LinearSystems;
  private readonly radii: Float64Array;
  /** The largest size that each variable has had. */
  private readonly extent: Float64Array;
  private readonly horizon: number;
  private readonly model: Model;
  private lastBlocked = -Infinity;

  /**
   * @param lengths what counts as a change of order 1 in each variable
   * @param radii the first ones, which it goes on to change
   */
  constructor(
    f: Landscape,
    systems: LinearSystems,
    start: Point,
    lengths: Float64Array,
    radii: Float64Array,
  ) {
    this.f = f;
    this.systems = systems;
    this.point = withRounding(f, start);
    this.radii = radii;
    this.halfway = this.checkpoint = start.x;
    this.extent = lengths.slice();
    this.horizon = FAR_AWAY * Math.max(maxNorm(lengths), 1);
    this.model = new Model(f, this.radii);
  }

  run(onStep: () => void, mostSteps: number = MOST_STEPS): Ending {
    const mostWork = this.systems.work + MOST_WORK;
    for (; this.steps < mostSteps && this.systems.work < mostWork; this.steps++) {
      const { x, value } = this.point;
      if (this.steps > 0 && (value < BOTTOMLESS || maxNorm(x) > this.horizon)) return 'unbounded';
      if (this.settlesAtZero()) return 'settled';
      const hessian = this.systems.at(x);
      if (firstUnsettled(this.point, 1) < 0) {
        this.point = polished(this.f, this.point, hessian, this.extent);
        return 'settled';
      }
      const wasNearlySettled = firstUnsettled(this.point) < 0;
      if (!this.takeStep(hessian)) return this.endingWithout('stalled');
      // The levels are estimates, and an entry may stay a little above its own for ever.
      if (wasNearlySettled && firstUnsettled(this.point) < 0 && this.model.hasStoppedGaining)
        return 'settled';
      onStep();
    }
    return this.endingWithout('unfinished');
  }

  private endingWithout(ending: Ending): Ending {
    if (firstUnsettled(this.point) < 0) return 'settled';
    return this.steps - this.lastBlocked <= RECENT ? 'blocked' : ending;
  }

  private takeStep(hessian: LocalHessian): boolean {
    for (let rejections = 0; rejections < MOST_REJECTIONS; rejections++) {
      const step = this.model.stepFrom(this.point, hessian);
      if (!step) return false;
      const trial = this.tryOut(step);
      if (trial && trial.quality > 1e-4) {
        this.adaptRadii(step, trial);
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
    if (isPowerOfTwo) [this.halfway, this.checkpoint] = [this.checkpoint, next.x];
    for (let i = 0; i < next.x.length; i++) this.extent[i] = Math.max(this.extent[i], Math.abs(next.x[i]));
  }

  /** Undefined where the step leaves the domain. */
  private tryOut({ change, response, gain }: Step): Trial | undefined {
    const { x, value, gradient, rounding } = this.point;
    const next = this.f.at(along(x, 1, change));
    const misses = new Float64Array(x.length);
    if (next.value === Infinity && !this.mayCrossPole(next.x)) return { next, quality: 0, misses };
    if (!isFinitePoint(next) || this.mayCrossPole(next.x)) return undefined;

    let missed = 0;
    let allMissed = 0;
    for (let i = 0; i < x.length; i++) {
      const surprise = next.gradient[i] - gradient[i] - response[i];
      if (Math.abs(surprise) > 2 * rounding.gradient[i]) misses[i] = (surprise * change[i]) / 2;
      missed += misses[i];
      allMissed += Math.abs(misses[i]);
    }
    // Where rounding hides the fall in the values, the slopes at both ends still show it.
    const noise = SAFETY * rounding.value;
    const isHidden = gain <= noise && Math.abs(value - next.value) <= 2 * noise;
    const fall = isHidden || allMissed <= 1e-3 * gain ? gain - missed : value - next.value;
    return { next, quality: fall / gain, misses };
  }

  /** Without a formula, only the commonest place for a pole can be looked at: where a variable is 0. */
  private mayCrossPole(to: Float64Array): boolean {
    const { x } = this.point;
    if (this.f.insight) return this.f.insight.mayCrossPole(x, to);
    const atZero = to.map((entry, i) => (Math.sign(entry) * Math.sign(x[i]) < 0 ? 0 : entry));
    return atZero.some((entry, i) => entry !== to[i]) && !Number.isFinite(this.f.at(atZero).value);
  }

  private adaptRadii({ change, response }: Step, { quality, misses }: Trial): void {
    const { radii } = this;
    const { gradient } = this.point;
    const growth = quality > 0.75 ? 4 : 2;
    // Damping shares the room among all variables, so that with many of them none comes near its own radius.
    const leastGrowth = quality > 0.95 && this.model.wasDamped ? 2 : 1;
    for (let i = 0; i < radii.length; i++) {
      const length = Math.abs(change[i]);
      const expected = length * Math.max(Math.abs(gradient[i]), Math.abs(response[i]));
      if (misses[i] > expected) radii[i] = Math.max(length / 2, radii[i] / 16);
      else if (quality > 0.25) radii[i] = Math.max(leastGrowth * radii[i], growth * length);
      else radii[i] /= 2;
    }
  }

  /** All of them, and most those of the variables that were predicted worst. */
  private shrinkRadii({ change }: Step, trial: Trial | undefined, factor: number): void {
    const { radii } = this;
    const used = maxNorm(change.map((entry, i) => entry / radii[i]));
    const worst = trial ? maxNorm(trial.misses) : 0;
    for (let i = 0; i < radii.length; i++) {
      const isToBlame = worst > 0 && trial!.misses[i] >= worst / 4;
      radii[i] = (isToBlame ? Math.abs(change[i]) / 2 : radii[i] * (worst > 0 ? 1 : used)) / factor;
    }
  }

  /** Tries the point with the variables at 0 that have all but vanished. */
  private settlesAtZero(): boolean {
    const { x, value, gradient, rounding } = this.point;
    const hasVanished = (i: number): boolean => Math.abs(x[i]) <= VANISHED * this.extent[i];
    const isUnsettled = (i: number): boolean => Math.abs(gradient[i]) > SAFETY * rounding.gradient[i];
    if (!x.some((entry, i) => entry !== 0 && hasVanished(i) && isUnsettled(i))) return false;
    for (const all of [true, false]) {
      const trial = this.f.at(x.map((entry, i) => (hasVanished(i) && (all || isUnsettled(i)) ? 0 : entry)));
      if (!isFinitePoint(trial) || trial.value > value + SAFETY * rounding.value) continue;
      const point = withRounding(this.f, trial);
      if (firstUnsettled(point, 1) >= 0) continue;
      this.point = point;
      return true;
    }
    return false;
  }
}
