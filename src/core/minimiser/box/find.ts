// Finds a minimiser on a box.
import { inside, projectedOn } from '../../constraints/start.js';
import type { Box } from '../../constraints/types.js';
import { certify, type Certificate } from '../certificate/certificate.js';
import { isFinitePoint, type Landscape } from '../landscape.js';
import { LinearSystems } from '../linear-systems.js';
import { SAFETY, withRounding, type MeasuredPoint } from '../rounding-at-point.js';
import { errorFor } from '../search/failure.js';
import {
  betterOf,
  isFailure,
  isLastWord,
  searchFrom,
  stepCounter,
  type SearchOptions,
} from '../search/find.js';
import { liesIn } from './bounds.js';
import { withInnerSlopes } from './inner-slopes.js';
import { within } from './within.js';

export interface BoxOptions {
  box: Box;
  /** It need not lie in the box. */
  start: Float64Array;
  /** Whether f is known to be convex. */
  isConvex: boolean;
  /** False if f is known to have no kink, edge or jump. */
  mayBeUneven: boolean;
  /** Set for a function that must never be called outside the box. */
  isConfined: boolean;
  progress: (fraction: number) => void;
}

export interface FoundOnBox {
  certificate: Certificate;
  /** The slopes from inside the box, of the variables for which the gradient at x gives another. */
  innerSlopes: Map<number, number>;
  /** f, as it was searched. */
  f: Landscape;
  systems: LinearSystems;
}

/** A function such as x log x ends on its bounds, which is where a projected start often lies. */
function usableStart(f: Landscape, start: Float64Array, box: Box): Float64Array {
  const projected = liesIn(f.bounds, start) ? start : projectedOn(box, start);
  const isOnEdge = f.insight?.hazardIn({ lower: projected, upper: projected }, 'edge');
  if (!isOnEdge && f.vectors.scoped(() => isFinitePoint(f.at(projected)))) return projected;
  return projected.map((entry, i) => inside(entry, box.lower[i], box.upper[i]) ?? entry);
}

function innerSlopesAt({ x, gradient, rounding }: MeasuredPoint, whole: Landscape): Map<number, number> {
  const given = whole.at(x).gradient;
  const differs = (i: number): boolean => Math.abs(given[i] - gradient[i]) > SAFETY * rounding.gradient[i];
  return new Map([...x.keys()].filter(differs).map((i) => [i, gradient[i]]));
}

/** What a search without the box finds, if the box holds it. */
function foundWithoutBox(
  f: Landscape,
  systems: LinearSystems,
  unboxed: Landscape,
  start: Float64Array,
  options: SearchOptions,
): Certificate | undefined {
  if (!isFinitePoint(unboxed.at(start))) return undefined;
  const found = searchFrom(unboxed, new LinearSystems(unboxed), start, options);
  if (isFailure(found) || !liesIn(f.bounds, found.point.x)) return undefined;
  const certificate = certify(f, systems, withRounding(f, f.at(found.point.x)), start);
  return certificate.kind === 'definite' || certificate.kind === 'singular' ? certificate : undefined;
}

export function findOnBox(whole: Landscape, options: BoxOptions): FoundOnBox {
  const { box, isConvex, mayBeUneven, isConfined, progress } = options;
  const f = within(mayBeUneven ? withInnerSlopes(whole, box) : whole, box);
  const systems = new LinearSystems(f);
  const start = usableStart(f, options.start, box);
  const search = { isConvex, onStep: stepCounter(progress) };
  let result = searchFrom(f, systems, start, search);
  // A step that a bound has bent can end on a plateau, or in a valley that the search without the box never enters.
  if (!isConfined && !isLastWord(result, isConvex))
    result = betterOf(f, result, foundWithoutBox(f, systems, whole, options.start, search));
  if (isFailure(result)) throw errorFor(f, result, start);
  const innerSlopes = mayBeUneven ? innerSlopesAt(result.point, whole) : new Map();
  return { certificate: result, innerSlopes, f, systems };
}
