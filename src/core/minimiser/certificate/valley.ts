// Follows a narrow valley that curves. Any straight step of use climbs its side, so other searches crawl, and stop where
// rounding hides the slope of the floor. Here one variable takes Newton's step and is held, while the others go back down.
import { holding, landing } from '../box/bounds.js';
import { Descent } from '../damped-newton/descent.js';
import { isFinitePoint, type Landscape } from '../landscape.js';
import { sizesAt, type LinearSystems } from '../linear-systems.js';
import { crossesPole } from '../poles.js';
import { noiseBetween, withRounding, type MeasuredPoint } from '../rounding-at-point.js';

const MOST_STRIDES = 200;
/** Of damped Newton, on the way back down. */
const MOST_STEPS = 100;
const REDUCTION = 1e-24;
/** A stride is at most this share of the variables' lengths, and is tried at these shares of itself. */
const LONGEST = 0.5;
const SHARES = [1, 1 / 4, 1 / 16, 1 / 64, 1 / 256, 1 / 1024];
/** A variable near 0 has no length of its own, so each has at least this share of the longest, in its effect on f. */
const BORROWED = 0.01;
/** About ten seconds of multiplications. */
const MOST_WORK = 1e10;

/** A point of the valley, with the stride from it. */
interface Station {
  point: MeasuredPoint;
  stride: Float64Array;
  /** As a share of the variables' lengths. */
  length: number;
  /** The variable whose part of the stride has the most effect. */
  leader: number;
}

class Valley {
  private readonly f: Landscape;
  private readonly systems: LinearSystems;
  private readonly start: Float64Array;

  constructor(f: Landscape, systems: LinearSystems, start: Float64Array) {
    this.f = f;
    this.systems = systems;
    this.start = start;
  }

  /** The stride is Newton's step, or else a direction in which f does not curve upwards. */
  stationAt(point: MeasuredPoint): Station {
    const { f, systems } = this;
    const { vectors } = f;
    const { x } = point;
    const sizes = sizesAt(f, x);
    const rightSide = vectors.scaled(-1, point.gradient);
    const { held } = holding(f, x, rightSide, {});
    systems.prepare(x, sizes, held);
    const { x: newton, bending } = systems.solveFinely({
      x,
      sizes,
      shift: held,
      rightSide,
      reduction: REDUCTION,
    });
    const way = bending ?? newton;
    const roots = vectors.root(sizes);
    const lengths = vectors.lengthsOf(x, this.start);
    const leastEffect = BORROWED * vectors.maxNorm(vectors.times(lengths, roots));
    vectors.largerSize(lengths, vectors.over(vectors.filled(leastEffect), roots), 0, lengths);
    const whole = vectors.largestRatio(way, lengths);
    const length = bending ? LONGEST : Math.min(whole, LONGEST);
    const stride = vectors.scaled((Math.sign(vectors.dot(way, rightSide)) * length) / whole, way);
    const effects = vectors.times(vectors.abs(stride), roots);
    return { point, stride, length, leader: effects.indexOf(vectors.maxNorm(effects)) };
  }

  /**
   * The next is lower. Where rounding hides that, its stride is shorter.
   * @param needsSlope whether a fall counts only if the slope accounts for it, which it does not past an inflection
   */
  nextAfter(station: Station, shares: number[], needsSlope: boolean): Station | undefined {
    const { vectors } = this.f;
    const { point, stride, length, leader } = station;
    if (leader < 0) return undefined;
    const promised = -vectors.dot(point.gradient, stride);
    for (const share of shares) {
      const next = vectors.scoped(() => {
        const floor = this.floorBeside(station, share);
        const rise = floor ? (floor.value - point.value) / noiseBetween(point, floor) : Infinity;
        const isUnexplained =
          needsSlope && share > 0 && rise < -1 && point.value - floor!.value > 2 * share * promised;
        const reached = rise <= 1 && !isUnexplained ? this.stationAt(floor!) : undefined;
        return reached && (rise < -1 || reached.length < length / 2) ? reached : undefined;
      });
      if (next || (share > 0 && !(share * promised > noiseBetween(point, point)))) return next;
    }
    return undefined;
  }

  private floorBeside({ point, stride, leader }: Station, share: number): MeasuredPoint | undefined {
    const { f, systems } = this;
    const side = f.at(landing(f, point.x, f.vectors.scaled(share, stride)));
    if (!isFinitePoint(side) || crossesPole(f, point, side)) return undefined;
    const [lower, upper] = f.bounds.map((end) => f.vectors.along(end, 0, side.x));
    lower[leader] = upper[leader] = side.x[leader];
    const descent = new Descent({ ...f, box: { lower, upper }, bounds: [lower, upper] }, systems, side);
    return descent.run(() => {}, MOST_STEPS) === 'unbounded' ? undefined : withRounding(f, descent.point);
  }
}

export interface WayDown {
  /** Absent if it gets nowhere. */
  end?: MeasuredPoint;
  /** The last point that is lower than the first by more than rounding. Far out, the end may be lost in its own. */
  lower?: MeasuredPoint;
}

export function downValley(
  f: Landscape,
  systems: LinearSystems,
  from: MeasuredPoint,
  start: Float64Array,
): WayDown {
  const valley = new Valley(f, systems, start);
  const mostWork = systems.work + MOST_WORK;
  const mark = f.vectors.mark();
  const way: WayDown = {};
  let station = valley.stationAt(from);
  for (let count = 0; count < MOST_STRIDES && systems.work < mostWork; count++) {
    f.vectors.keepOnly(mark, station, way);
    // The first point may lie off the floor, where the Hessian says little of the valley.
    const next = valley.nextAfter(station, count === 0 ? [0, ...SHARES] : SHARES, !way.lower);
    if (!next) break;
    station = next;
    way.end = next.point;
    if (way.end.value < from.value - noiseBetween(from, way.end)) way.lower = way.end;
  }
  f.vectors.keepOnly(mark, way);
  return way;
}
