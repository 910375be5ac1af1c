// Where a function has saturated, as tanh does, no slope leads on. On a box, the plateau may end at a bound.
import { JUST_PAST, landing, liesIn, reachWithin } from '../box/bounds.js';
import { isFinitePoint, type Landscape, type Point } from '../landscape.js';
import { mayCrossPole } from '../poles.js';
import { SAFETY, type MeasuredPoint } from '../rounding-at-point.js';
import { isFar } from './failure.js';

/** The far variables are multiplied by this to see whether f stays as low. */
const FURTHER = 1000;
/** A rise that first shows with fewer levels of rounding than this has crept out of it. */
const CREEPING = 1e5;

/** Each variable goes to its own bound, if it has one that way. */
function toAllBounds(f: Landscape, x: Float64Array, way: Float64Array): Float64Array {
  const { lower, upper } = f.box!;
  return x.map((entry, i) => {
    const ahead = way[i] < 0 ? lower[i] : upper[i];
    return way[i] !== 0 && Number.isFinite(ahead) ? ahead : entry;
  });
}

function toFirstBound(f: Landscape, x: Float64Array, way: Float64Array): Float64Array {
  const reach = reachWithin(f.bounds, x, way);
  return reach < Infinity ? landing(f, x, f.vectors.scaled(JUST_PAST * reach, way)) : x;
}

/** A point on the boundary that is no higher ahead, or lower behind. */
export function endOfPlateau(f: Landscape, point: MeasuredPoint, ways: Float64Array[]): Point | undefined {
  if (!f.box) return undefined;
  const { x, value, rounding } = point;
  for (const way of ways) {
    for (const sign of [1, -1]) {
      for (const goOn of [toAllBounds, toFirstBound]) {
        const end = f.at(goOn(f, x, f.vectors.scaled(sign, way)));
        const isLowEnough = end.value <= value + sign * SAFETY * rounding.value;
        if (isLowEnough && isFinitePoint(end) && f.vectors.differ(end.x, x) && !mayCrossPole(f, x, end.x))
          return end;
      }
    }
  }
  return undefined;
}

/**
 * Whether f nears its infimum as a quotient does, while the variables that have come far grow together. Its slope then
 * fades into rounding without any function saturating: f stays as low further out, and creeps up on the way back.
 */
export function fadesOut(f: Landscape, { x, value, rounding }: MeasuredPoint, start: Float64Array): boolean {
  if (!x.some((entry, i) => isFar(entry, start[i]))) return false;
  const scaledBy = (factor: number): Float64Array =>
    x.map((entry, i) => (isFar(entry, start[i]) ? factor * entry : entry));
  const riseAt = (other: Float64Array): number =>
    f.vectors.scoped(() => f.at(other).value - value) / rounding.value;
  if (!liesIn(f.bounds, scaledBy(FURTHER)) || !(riseAt(scaledBy(FURTHER)) <= SAFETY)) return false;
  for (let factor = 1 / 2; ; factor /= 2) {
    const nearer = scaledBy(factor);
    if (!liesIn(f.bounds, nearer) || !nearer.some((entry, i) => isFar(entry, start[i]))) return false;
    const rise = riseAt(nearer);
    if (!(rise <= SAFETY)) return rise < CREEPING;
  }
}
