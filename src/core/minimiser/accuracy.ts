// How far a solution may be from the true minimiser.
import { HAIR, landing, projected } from './box/bounds.js';
import type { Certificate } from './certificate/certificate.js';
import { isFinitePoint, type Landscape } from './landscape.js';
import { sizesAt, type LinearSystems } from './linear-systems.js';
import { SAFETY as LEVELS, type MeasuredPoint } from './rounding-at-point.js';
import { TrustRegion } from './search/trust-region.js';

export interface Accuracy {
  /** The largest error of a variable, as a share of its size. Infinite where there is no bound. */
  error: number;
  /** A bound for each variable. Absent where x is exact but for its rounding, and where there is no bound. */
  errors?: Float64Array;
  /** Absent where each is the larger of 1 and the variable's size. */
  lengths?: Float64Array;
}

export const EXACT: Accuracy = { error: 0 };

/** An entry within its error of 0, and below this share of the largest, has no digits to get right. */
const AS_GOOD_AS_ZERO = 1e-4;
/** No error is measured below a hair, so the digits of an entry below this cannot be counted either. */
const TOO_SMALL = HAIR / Number.EPSILON;

/** How far away a search starts again, as shares of the variables' lengths. */
const NEAR = 5e-4;
const FAR = 5e-2;
/** Along a valley, more than this share of the way is left, however many variables there are. */
const LEFT = 1e-5;
/** In a well whose bottom is lost in rounding, the far searches miss by no more than this many times the near ones. */
const ALIKE = 10;
const SAFETY = 8;
/** Up to this share of a variable's length, a slope that stands still is taken for rounding. */
const STANDSTILL = 1e-12;
const MOST_STEPS = 300;
/** Beyond this n, those steps would take longer than all else. */
export const LARGEST_RETURN = 100_000;

/**
 * Whether a variable with no slope and no curvature can move without getting a slope. A search cannot be relied on to
 * show that: where the variable lies on a bound, a step may carry it back there by chance.
 */
function hasIdleVariable(f: Landscape, { x, gradient }: MeasuredPoint, away: Float64Array): boolean {
  const curvatures = sizesAt(f, x);
  const step = away.map((length, i) => (gradient[i] === 0 && curvatures[i] === 0 ? length : 0));
  if (f.vectors.maxNorm(step) === 0) return false;
  return [FAR, -FAR].some((share) => {
    const moved = f.at(landing(f, x, f.vectors.scaled(share, step)));
    return moved.x.some((entry, i) => entry !== x[i] && moved.gradient[i] === 0);
  });
}

/**
 * A minimiser that is not strict may be isolated all the same, as that of x^4 is. Then searches that start on either
 * side of it come back. Undefined unless they do.
 */
function errorsByReturning(
  f: Landscape,
  systems: LinearSystems,
  point: MeasuredPoint,
  start: Float64Array,
): Float64Array | undefined {
  const { vectors } = f;
  const { x, rounding } = point;
  if (f.n > LARGEST_RETURN) return undefined;
  // A variable that starts at 0 and ends next to it has no length of its own.
  const lengths = vectors.lengthsOf(x, vectors.largerSize(start, 0, 1));
  const away = vectors.scattered(lengths, 1);
  if (hasIdleVariable(f, point, away)) return undefined;
  // Where x is added to larger numbers, all searches may stop at the same rounding of the minimiser.
  const missed = vectors.over(rounding.gradient, sizesAt(f, x));
  projected(
    [vectors.scaled(Number.EPSILON, vectors.abs(x)), vectors.scaled(STANDSTILL, lengths)],
    missed,
    missed,
  );

  /** The largest miss so far, in lengths. */
  function missFrom(share: number): number {
    const from = f.at(landing(f, x, vectors.scaled(share, away)));
    if (!isFinitePoint(from)) return Infinity;
    // Radii in proportion to the way there would steer the steps straight back, even along a valley.
    const radii = vectors.abs(vectors.scaled(share, vectors.scattered(lengths, 2)));
    const search = new TrustRegion(f, systems, from.x, vectors.copy(lengths), radii);
    if (search.run(() => {}, MOST_STEPS) !== 'settled') return Infinity;
    vectors.largerSize(missed, vectors.along(search.point.x, -1, x), 0, missed);
    return vectors.largestRatio(missed, lengths);
  }
  const missFromBothSides = (share: number): number =>
    Math.max(...[share, -share].map((way) => vectors.scoped(() => missFrom(way))));

  const near = missFromBothSides(NEAR);
  const comesBack = near <= LEFT * NEAR || (near < NEAR / ALIKE && missFromBothSides(FAR) <= ALIKE * near);
  return comesBack ? vectors.scaled(SAFETY, missed) : undefined;
}

/** Whether f is as low as its parabola allows once these entries are taken off. It is not where they are scales, say. */
function mayVanish(f: Landscape, point: MeasuredPoint, entries: Float64Array, roots: Float64Array): boolean {
  const { vectors } = f;
  const { x, value, gradient, rounding } = point;
  if (vectors.maxNorm(entries) === 0) return true;
  const without = vectors.along(x, -1, entries);
  const rise = f.at(projected(f.bounds, without, without)).value - value;
  const sizes = vectors.abs(entries);
  const effect = vectors.dot(sizes, roots);
  return rise <= LEVELS * (rounding.value + vectors.dot(sizes, vectors.abs(gradient)) + effect * effect);
}

/**
 * Each variable's own size. One borrows the largest only if it may truly be 0, and is as good as 0 both as it stands and
 * in its effect on f.
 */
function lengthsAt(
  f: Landscape,
  x: Float64Array,
  point: MeasuredPoint,
  errors: Float64Array,
  start: Float64Array,
): Float64Array {
  const { vectors } = f;
  const roots = sizesAt(f, x);
  vectors.root(roots, roots);
  let largest = 0;
  let largestEffect = 0;
  for (let i = 0; i < x.length; i++) {
    if (!(Math.abs(x[i]) > errors[i])) continue;
    largest = Math.max(largest, Math.abs(x[i]));
    largestEffect = Math.max(largestEffect, Math.abs(x[i]) * roots[i] || 0);
  }
  if (largest === 0) return vectors.largerSize(start, 0, 1);
  const lengths = vectors.take();
  const crumbs = vectors.filled(0);
  for (let i = 0; i < x.length; i++) {
    const borrowed = Math.min(largestEffect / roots[i] || largest, largest);
    lengths[i] =
      Math.abs(x[i]) > Math.min(Math.max(errors[i], TOO_SMALL), AS_GOOD_AS_ZERO * borrowed)
        ? Math.abs(x[i])
        : borrowed;
    if (lengths[i] > Math.abs(x[i])) crumbs[i] = point.x[i];
  }
  if (mayVanish(f, point, crumbs, roots)) return lengths;
  for (let i = 0; i < x.length; i++) if (crumbs[i] !== 0) lengths[i] = Math.abs(x[i]) || lengths[i];
  return lengths;
}

/** @param x the point of the certificate, or one that was given and lies a little way from that */
export function accuracyOf(
  f: Landscape,
  systems: LinearSystems,
  x: Float64Array,
  { kind, point, errors: ofBowl }: Certificate,
  start: Float64Array,
): Accuracy {
  const { vectors } = f;
  return vectors.scoped(() => {
    const ofPoint = ofBowl ?? (kind !== 'saddle' ? errorsByReturning(f, systems, point, start) : undefined);
    if (!ofPoint) return { error: Infinity };
    const errors = vectors.along(x, -1, point.x);
    vectors.along(ofPoint, 1, vectors.abs(errors, errors), errors);
    const lengths = lengthsAt(f, x, point, errors, start);
    return { error: vectors.largestRatio(errors, lengths), errors, lengths };
  });
}
