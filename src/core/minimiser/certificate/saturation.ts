// Tells a point that is flat because a function has saturated, as exp(-x) and tanh do in doubles, from a minimiser
// that is not strict. It walks both ways along each flat direction, and sees how the flat stretch ends.
import { along, dot, maxNorm } from '../../linear-algebra/dense.js';
import { HAIR, reachWithin } from '../box/bounds.js';
import { isFinitePoint, type Landscape, type Point } from '../landscape.js';
import { sizesAt, type LocalHessian } from '../linear-systems.js';
import { roundingAt, SAFETY, slopeAlong, withRounding, type MeasuredPoint } from '../rounding-at-point.js';

/**
 * How a flat stretch ends. At a `corner` the slope sets in from a definite place, as that of a hinge does. With
 * `rising` and `falling` it creeps out of rounding. A `bound` comes too soon for anything to be told.
 */
type End = 'never' | 'bound' | 'corner' | 'rising' | 'falling';

/** Steps, as shares of the direction. A stretch below the shortest is none to speak of. */
const SHORTEST = 1e-3;
const LONGEST = 1e9;
/** A stretch that is flat this far is no mere well. */
const TELLING = 0.1;
const STRIDE = 2;
const BISECTIONS = 32;
/** A corner shows this soon after the slope sets in. */
const CLOSE = 1e-5;
const FURTHER_ON = [0.002, 0.008, 0.03, 0.125, 0.25, 0.5, 1];
const LAST_BITS = 1e-14;
/** Changes of f, in levels of its rounding: one that no poor measure of those explains, and a jump. */
const CLEAR = 1e5;
const CLIFF = 1e9;

const MOST_VARIABLES = 8;
/** Curvature below this share of the diagonal counts as none. */
const FLAT = 1e-10;
const PROJECTIONS = 3;
const REDUCTION = 1e-20;
/** A projection that keeps less than this share of a vector has found nothing. */
const LEAST_KEPT = 1e-6;
const MOST_FLAT_PARTS = 3;

/** f along a half line from a stationary point. */
class Ray {
  private readonly f: Landscape;
  private readonly origin: MeasuredPoint;
  private readonly direction: Float64Array;
  /** The share of the direction at which it leaves the box. */
  private readonly reach: number;

  constructor(f: Landscape, origin: MeasuredPoint, direction: Float64Array) {
    this.f = f;
    this.origin = origin;
    this.direction = direction;
    this.reach = reachWithin(f.bounds, origin.x, direction);
  }

  get startsOnBound(): boolean {
    return this.reach === 0;
  }

  get startsFlat(): boolean {
    return this.reach >= SHORTEST && this.isFlatAt(this.pointAt(SHORTEST));
  }

  private isFlatAt(point: Point): boolean {
    const { f, origin, direction } = this;
    // The rounding at the origin is known already, and usually decides.
    if (slopeAlong({ ...point, rounding: origin.rounding }, direction) === 0) return true;
    return slopeAlong(withRounding(f, point), direction) === 0;
  }

  /** How much higher f is than at the origin, in levels of its rounding. */
  private riseAt(point: Point): number {
    const { f, origin } = this;
    const rise = point.value - origin.value;
    if (Math.abs(rise) <= SAFETY * origin.rounding.value) return 0;
    return rise / Math.max(origin.rounding.value, roundingAt(f, point).value);
  }

  /** The value counts too: rounding can hide a slope, and a long step can pass from one plateau to another. */
  private isOnPlateauAt(share: number): boolean {
    const point = this.pointAt(share);
    if (!this.isFlatAt(point)) return false;
    const rise = this.riseAt(point);
    const fallsWithoutSlope = rise < -CLEAR && dot(point.gradient, this.direction) === 0;
    return !(rise > CLEAR) && !fallsWithoutSlope;
  }

  end(): End {
    let near = 0;
    let far = Math.min(SHORTEST, this.reach);
    while (this.isOnPlateauAt(far)) {
      // Where the box ends or a step overflows, nothing more can be seen.
      if (far === this.reach) return far < TELLING ? 'bound' : 'never';
      if (far > LONGEST || !isFinitePoint(this.pointAt(STRIDE * far))) return 'never';
      [near, far] = [far, Math.min(STRIDE * far, this.reach)];
    }
    const beyond = this.slopeAt(STRIDE * far);
    for (let count = 0; count < BISECTIONS; count++) {
      const middle = (near + far) / 2;
      if (this.isOnPlateauAt(middle)) near = middle;
      else far = middle;
    }
    const after = (step: number): number => far + step * Math.max(far, 1);
    // A slope like 1 - tanh(x)^2 also sets in with a jump, but only that of its last bit.
    const isLastBits = (measure: (share: number) => number): boolean =>
      FURTHER_ON.some(
        (step) => Math.abs(measure(after(10 * CLOSE))) <= LAST_BITS * Math.abs(measure(after(step))),
      );
    const rise = this.riseAt(this.pointAt(after(CLOSE)));
    if (rise > CLIFF && !isLastBits((share) => this.pointAt(share).value - this.origin.value))
      return 'corner';

    const [first, second] = [CLOSE, 10 * CLOSE].map((step) => this.slopeAt(after(step)));
    const growsAsPower = Math.abs(second) > 3 * Math.abs(first);
    const hasJumped = first === beyond;
    if ((growsAsPower || hasJumped) && !isLastBits((share) => this.slopeAt(share))) return 'corner';
    return rise > CLEAR || this.slopeAt(far) > 0 ? 'rising' : 'falling';
  }

  private pointAt(share: number): Point {
    return this.f.at(along(this.origin.x, share, this.direction));
  }

  private slopeAt(share: number): number {
    return dot(this.pointAt(share).gradient, this.direction);
  }
}

function raysOf(f: Landscape, origin: MeasuredPoint, direction: Float64Array): Ray[] {
  const backwards = direction.map((entry) => -entry);
  return [new Ray(f, origin, direction), new Ray(f, origin, backwards)];
}

/** @param isSuspect whether the formula shows a saturated function in this direction */
function isSaturatedAlong(rays: Ray[], isSuspect: boolean): boolean {
  if (!rays.some((ray) => ray.startsFlat)) return false;
  // On a bound, a plateau may well be the lowest part of the box.
  if (isSuspect && !rays.some((ray) => ray.startsOnBound)) return true;
  const ends = rays.map((ray) => ray.end());
  if (ends.includes('corner')) return false;
  // A function that is analytic and constant on a half line is constant on all of it.
  return ends.includes('falling') || (ends.includes('never') && ends.includes('rising'));
}

/** 1 for each variable whose curvature is 0, or is not the same to within a half a hair's breadth away. */
function looseVariables(
  f: Landscape,
  { x, gradient, rounding }: MeasuredPoint,
  sizes: Float64Array,
): Uint8Array {
  const reach = sizes.map(
    (size, i) => size && Math.max((Math.abs(gradient[i]) + rounding.gradient[i]) / size, HAIR),
  );
  const move = f.vectors.scattered(reach, 0);
  const nearby = [1, -1].map((way) => sizesAt(f, along(x, way, move)));
  return Uint8Array.from(sizes, (size, i) => +!nearby.every((other) => Math.abs(other[i] - size) < size / 2));
}

/** The loose variables that are most likely to be saturated: those that stay flat when all of them move outwards. */
function likeliest(f: Landscape, point: MeasuredPoint, loose: Uint8Array, outwards: Float64Array): number[] {
  const variables = [...loose.keys()].filter((i) => loose[i]);
  if (variables.length <= MOST_VARIABLES) return variables;
  const move = outwards.map((entry, i) => loose[i] * entry);
  const [ahead, behind] = [1, -0.9].map((way) => f.at(along(point.x, way, move)).gradient);
  const lopsidedness = (i: number): number => Math.abs(ahead[i]) / (Math.abs(ahead[i]) + Math.abs(behind[i]));
  const lopsided = variables.filter((i) => lopsidedness(i) < FLAT);
  return [...new Set([...lopsided, ...variables])].slice(0, MOST_VARIABLES);
}

/** The part of a vector along which the Hessian vanishes, with the loose variables kept still. */
function flatPartOf(
  vector: Float64Array,
  { sizes, solve }: LocalHessian,
  loose: Uint8Array,
): Float64Array | undefined {
  const shift = sizes.map((size, i) => (loose[i] ? size / FLAT || 1 : FLAT * size));
  const sizeOf = (part: Float64Array): number => maxNorm(part.map((entry, i) => entry * Math.sqrt(sizes[i])));
  let part: Float64Array = vector.map((entry, i) => (loose[i] ? 0 : entry));
  const whole = sizeOf(part);
  for (let count = 0; count < PROJECTIONS; count++) {
    const solution = solve(
      shift,
      part.map((entry, i) => entry * shift[i]),
      REDUCTION,
    );
    part = solution.x;
    if (solution.outcome === 'not-definite' || !(sizeOf(part) > LEAST_KEPT * whole)) return undefined;
  }
  return part;
}

/** Whether f is constant, as far as doubles show, all along some line through a stationary point. */
export function liesOnFlatLine(
  f: Landscape,
  point: MeasuredPoint,
  hessian: LocalHessian,
  start: Float64Array,
): boolean {
  const probe = f.vectors.scattered(f.vectors.lengthsOf(point.x, start), 0);
  const loose = Uint8Array.from(hessian.sizes, (size) => (size > 0 ? 0 : 1));
  const ofVariables = likeliest(f, point, loose, probe).map((i) =>
    new Float64Array(f.n).fill(probe[i], i, i + 1),
  );
  function isFlatLine(rays: Ray[]): boolean {
    const ends = rays.map((ray) => ray.end()).filter((end) => end !== 'bound');
    return ends.length > 0 && ends.every((end) => end === 'never');
  }
  return [...ofVariables, flatPartOf(probe, hessian, loose)].some(
    (direction) => direction && isFlatLine(raysOf(f, point, direction)),
  );
}

/**
 * Undefined unless the point is flat because a function has saturated. Otherwise, directions in which the plateau may go on.
 * @param start only lends directions to look in
 */
export function plateauAt(
  f: Landscape,
  point: MeasuredPoint,
  hessian: LocalHessian,
  start: Float64Array,
): Float64Array[] | undefined {
  if (f.insight?.isPolynomial) return undefined;
  const { x } = point;
  const loose = looseVariables(f, point, hessian.sizes);
  const travelled = along(x, -1, start);
  const outwards = f.vectors
    .lengthsOf(x, start)
    .map((length, i) => ((travelled[i] || x[i]) < 0 ? -length : length));
  const suspects = f.insight?.saturatedAt(x).map((mark, i) => mark & loose[i]);
  const candidates = [suspects, loose].flatMap((marks) =>
    marks ? likeliest(f, point, marks, outwards) : [],
  );
  for (const i of new Set(candidates)) {
    const direction = new Float64Array(f.n).fill(outwards[i], i, i + 1);
    if (isSaturatedAlong(raysOf(f, point, direction), suspects?.[i] === 1))
      return [outwards.map((entry, j) => entry * loose[j]), direction];
  }

  const still = loose.slice();
  for (let count = 0; count < MOST_FLAT_PARTS; count++) {
    const flat = flatPartOf(maxNorm(travelled) > 0 ? travelled : x, hessian, still);
    if (!flat) break;
    if (isSaturatedAlong(raysOf(f, point, flat), false)) return [flat];
    // Variables in a curved valley or a quartic well would hide a saturated direction among the others.
    const { gradient, rounding } = withRounding(f, f.at(along(x, 1, flat)));
    const resists = (i: number): boolean =>
      Math.abs(gradient[i]) >
      SAFETY * rounding.gradient[i] + LEAST_KEPT * hessian.sizes[i] * Math.abs(flat[i]);
    const resisting = [...still.keys()].filter((i) => !still[i] && resists(i));
    if (resisting.length === 0) break;
    for (const i of resisting) still[i] = 1;
  }
  return undefined;
}
