// The one rule. Newton's method goes on, on the face, until its steps stop shrinking, and their size then bounds the
// error. A variable that is within its error of a bound lies on it, and a multiplier within its error of 0 is 0.
import { runPass } from '../../wasm/pass.js';
import { holding, JUST_PAST, landing, reachWithin, snapped } from '../box/bounds.js';
import { isFinitePoint, type Landscape, type Point } from '../landscape.js';
import type { LinearSystems } from '../linear-systems.js';
import { crossesPole } from '../poles.js';
import { noiseBetween, SAFETY, withRounding, type MeasuredPoint } from '../rounding-at-point.js';
import { Bowl, LEVELS, type Doubt, type Pushes } from './bowl.js';

/** Which variables their bounds hold. */
export interface Pressure {
  /** Infinite for each variable that is fixed or has a multiplier above 0, and 0 for the others. */
  held: Float64Array;
  /** For each of those, the largest slope that rounding could account for. */
  margins: Float64Array;
}

/** A strict minimiser, if f is smooth there. */
export interface Bottom {
  /** For each variable, a bound on its distance from the true one. */
  errors: Float64Array;
  /** Set on a box. */
  pressure?: Pressure;
}

export interface Settled {
  point: MeasuredPoint;
  /** Absent where nothing could be bounded. */
  bottom?: Bottom;
}

const MOST_FACES = 100;
const MOST_STEPS = 30;
/** Two tests of one borderline variable may disagree for ever. */
const MOST_SNAPS = 3;
const MOST_STALLS = 2;
/** Steps that begin this many times as long as they end have left the point at which the bowl was measured. */
const FAR = 1e9;
/** A rounding level may be far too high. Steps that shrink this many times are no rounding, however short they are. */
const BRISK = 16;

/** An error holds twice the step. If the step is this share of it, the rest is no more than the step itself. */
const MOSTLY_STEP = 1 / 3;

/** The end of Newton's steps on one face. */
interface Run {
  /** The one that was not worth taking. Absent where the face or the bowl has to be made anew. */
  step?: Float64Array;
}

/** What is known of one face at the last point. */
interface Measure {
  bowl: Bowl;
  step: Float64Array;
  doubt: Doubt;
}

/** The face that decides, before it is known whether its bowl is real. */
interface Last {
  bowl: Bowl;
  step: Float64Array;
  bottom: Bottom;
}

const lastOf = ({ bowl, step, doubt }: Measure, pressure?: Pressure): Last => ({
  bowl,
  step,
  bottom: { errors: doubt.errors, pressure },
});

class Settling {
  point: MeasuredPoint;
  private held: Float64Array;
  private readonly f: Landscape;
  private readonly systems: LinearSystems;
  private snaps = 0;
  private stalls = 0;
  /** Where variables were last let go on a slope that may be rounding. */
  private lastTry: Float64Array | undefined;

  constructor(f: Landscape, systems: LinearSystems, point: MeasuredPoint) {
    this.f = f;
    this.systems = systems;
    this.point = point;
    this.held = f.vectors.scoped(() => {
      const push = f.vectors.scaled(-1, point.gradient);
      return holding(f, point.x, push, { margins: point.rounding.gradient, factor: -SAFETY }).held;
    });
  }

  run(): Bottom | undefined {
    const { f, systems } = this;
    const mark = f.vectors.mark();
    for (let count = 0; count < MOST_FACES; count++) {
      f.vectors.keepOnly(mark, this.point, this.held, this.lastTry);
      const bowl = Bowl.at(f, systems, this.point, this.held);
      const run = bowl && this.follow(bowl);
      if (!run) return undefined;
      if (!run.step) continue;
      const doubt = bowl.doubtAt(this.point, run.step);
      if (!doubt) return undefined;
      const { errors, pushes } = doubt;
      if (pushes && this.releases(errors, pushes)) continue;
      // A step that is well above the scatter of the restarts has stopped shrinking for another cause than rounding.
      if (f.vectors.largestRatio(run.step, errors) > MOSTLY_STEP) {
        if (++this.stalls > MOST_STALLS) return undefined;
        continue;
      }
      if (pushes && this.snapsToBounds(errors, pushes)) continue;
      const measure = { bowl, step: run.step, doubt };
      const last = pushes ? this.lastOnBox(measure, pushes) : lastOf(measure);
      f.vectors.keepOnly(mark, this.point, last);
      return last?.bowl.holdsAround(this.point, last.step, last.bottom.errors) ? last.bottom : undefined;
    }
    return undefined;
  }

  /** Undefined where f stops curving upwards. */
  private follow(bowl: Bowl): Run | undefined {
    const { f } = this;
    const { vectors } = f;
    const sizeOf = (step: Float64Array): number => vectors.largestRatio(step, bowl.resolution);
    const mark = vectors.mark();
    let step = bowl.stepAt(this.point);
    if (!step) return undefined;
    const first = sizeOf(step);
    let size = first;

    for (let count = 0; count < MOST_STEPS && size > 0; count++) {
      vectors.keepOnly(mark, this.point, step);
      if (reachWithin(f.bounds, this.point.x, step) < 1) return this.stopsAtBounds(step) ? {} : undefined;
      const next = this.pointAfter(step);
      const nextStep: Float64Array | undefined = next && bowl.stepAt(next);
      if (!next || !nextStep) break;
      const nextSize = sizeOf(nextStep);
      const falls = next.value < this.point.value - noiseBetween(next, this.point);
      // A fall that the slope does not account for lies past an inflection, and has nothing to do with this bowl.
      const isBySlope = this.point.value - next.value < -2 * vectors.dot(this.point.gradient, step);
      if (falls ? !isBySlope : !(nextSize < size / 2)) break;
      const isConverging = nextSize < size / BRISK && nextSize > Number.EPSILON;
      [this.point, step, size] = [next, nextStep, nextSize];
      if (size <= 1 && !falls && !isConverging) break;
    }
    vectors.keepOnly(mark, this.point, step);
    return first > FAR * Math.max(size, 1) ? {} : { step };
  }

  /** Undefined unless it is another point, and can be reached. */
  private pointAfter(step: Float64Array): MeasuredPoint | undefined {
    const x = landing(this.f, this.point.x, step);
    return this.f.vectors.differ(x, this.point.x) ? this.reached(this.f.at(x)) : undefined;
  }

  private reached(next: Point): MeasuredPoint | undefined {
    const { f } = this;
    return isFinitePoint(next) && !crossesPole(f, this.point, next) ? withRounding(f, next) : undefined;
  }

  /** Takes a step that leaves the box: projected if that lowers f, and otherwise up to the first bound. */
  private stopsAtBounds(step: Float64Array): boolean {
    const { f, point } = this;
    const reach = reachWithin(f.bounds, point.x, step);
    const projected = this.pointAfter(step);
    if (projected && projected.value < point.value) this.point = projected;
    else if (reach > 0) this.point = this.pointAfter(f.vectors.scaled(JUST_PAST * reach, step)) ?? point;
    const held = f.vectors.take();
    const added = runPass('pinPass', [this.point.x, step, ...f.bounds, this.held], [held]).total;
    this.held = held;
    return added > 0;
  }

  /**
   * Lets go of the variables whose multipliers are negative beyond their errors. A slope below its own rounding level is
   * tried too, since in an ill-conditioned fit it may stand for a long way, until such a try leads nowhere.
   */
  private releases(errors: Float64Array, pushes: Pushes): boolean {
    const { f, point, lastTry } = this;
    const { vectors } = f;
    const hasPaid = !lastTry || vectors.largestRatio(vectors.along(point.x, -1, lastTry), errors) > 1;
    const margins = hasPaid && this.snaps === 0 ? pushes.pushErrors : this.marginsOf(pushes);
    const { held, hasChanged } = holding(f, point.x, pushes.push, { margins, factor: -1, before: this.held });
    if (!hasChanged) return false;
    this.held = held;
    this.lastTry = point.x;
    return true;
  }

  private marginsOf({ pushErrors }: Pushes): Float64Array {
    return this.f.vectors.along(pushErrors, LEVELS, this.point.rounding.gradient);
  }

  private snapsToBounds(errors: Float64Array, { push }: Pushes): boolean {
    const { f } = this;
    const x = this.snaps < MOST_SNAPS ? snapped(f, this.point.x, errors) : undefined;
    const next = x && this.reached(f.at(x));
    if (!next) return false;
    this.snaps++;
    this.point = next;
    this.held = holding(f, next.x, push, { margins: Infinity, factor: -1 }).held;
    return true;
  }

  /** A variable on a bound that has no multiplier may truly lie a little inside, so the errors are those with it free. */
  private lastOnBox(narrow: Measure, pushes: Pushes): Last | undefined {
    const { f, point } = this;
    const { vectors } = f;
    const { push, pushErrors } = pushes;
    const margins = this.marginsOf(pushes);
    const pressed = holding(f, point.x, push, { margins, before: this.held });
    let last = pressed.hasChanged ? this.measure(pressed.held) : narrow;
    if (last && pressed.hasChanged) {
      // A multiplier that is lost in its slope's rounding still shows if Newton's step clearly leaves the box.
      const leaving = holding(f, point.x, last.step, {
        margins: last.doubt.errors,
        factor: MOSTLY_STEP,
      }).held;
      const tryMargins = vectors.along(pushErrors, LEVELS, vectors.unheld(point.rounding.gradient, leaving));
      const more = holding(f, point.x, push, { margins: tryMargins, before: pressed.held });
      if (more.hasChanged) last = this.measure(more.held);
    }
    return last && lastOf(last, { held: last.bowl.held, margins });
  }

  private measure(held: Float64Array): Measure | undefined {
    const bowl = Bowl.at(this.f, this.systems, this.point, held);
    const step = bowl?.stepAt(this.point);
    const doubt = step && bowl!.doubtAt(this.point, step);
    return doubt && { bowl: bowl!, step, doubt };
  }
}

/** Where nothing can be bounded, the steps may have wandered along a valley. They are then kept only if f has fallen. */
export function settle(f: Landscape, systems: LinearSystems, start: MeasuredPoint): Settled {
  return f.vectors.scoped(() => {
    const settling = new Settling(f, systems, start);
    const bottom = settling.run();
    const { point } = settling;
    const fall = (start.value - point.value) / noiseBetween(point, start);
    if (bottom && fall >= -1) return { point, bottom };
    return { point: fall > 1 ? point : start };
  });
}
