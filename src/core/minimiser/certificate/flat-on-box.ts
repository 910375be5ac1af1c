// Judges a point of a box around which Newton's method finds no bowl, on the face of the variables that are not pressed.
import { projectedOn } from '../../constraints/start.js';
import { along } from '../../linear-algebra/dense.js';
import { holding, liesIn, snapped, unpressed } from '../box/bounds.js';
import { Face } from '../box/face.js';
import { isFinitePoint, productOf, type Landscape } from '../landscape.js';
import { sizesAt, type LinearSystems } from '../linear-systems.js';
import { isSettled, SAFETY, withRounding, type MeasuredPoint } from '../rounding-at-point.js';
import { judgeFlat, type Finding } from './flat.js';
import type { Pressure } from './settle.js';

const ROUGH_REDUCTION = 1e-8;
/** This share of the diagonal keeps a solve from wandering along a valley of minimisers. */
const DAMPING = 1e-12;
/** Shares of a variable's length within which it may be on its way to a bound that nothing presses it against. */
const VANISHED = 1e-12;
const FLATTEST_WELL = 1e-3;

/** In a flat well, Newton's method only nears a bound. Variables that rounding cannot tell from one go onto it. */
export function onNearBounds(f: Landscape, point: MeasuredPoint, start: Float64Array): MeasuredPoint {
  const { vectors } = f;
  const lengths = vectors.lengthsOf(point.x, start);
  const resolution = vectors.over(point.rounding.gradient, sizesAt(f, point.x));
  const own = resolution.map((entry, i) => Math.min(SAFETY * entry, FLATTEST_WELL * lengths[i]));
  for (const reach of [vectors.largerSize(own, vectors.scaled(VANISHED, lengths), 0), own]) {
    const x = snapped(f, point.x, reach);
    const other = x && f.at(x);
    if (!other || !isFinitePoint(other) || other.value > point.value + SAFETY * point.rounding.value)
      continue;
    const measured = withRounding(f, other);
    if (isSettled(f, measured)) return measured;
  }
  return point;
}

const onBoundsAt = (f: Landscape, { x, gradient }: MeasuredPoint): Float64Array =>
  holding(f, x, gradient, { margins: Infinity, factor: -1 }).held;

/** A slope is in doubt by its own rounding, and by where rounding leaves the free variables. */
export function pressureAt(f: Landscape, systems: LinearSystems, point: MeasuredPoint): Pressure {
  const { vectors } = f;
  const { x, gradient, rounding } = point;
  const { sizes, solve } = systems.at(x);
  const shift = vectors.along(
    onBoundsAt(f, point),
    1,
    vectors.largerSize(vectors.scaled(DAMPING, sizes), 0, 1),
  );
  const move = solve(shift, vectors.scattered(rounding.gradient, 1), ROUGH_REDUCTION);
  const change = move.outcome === 'converged' ? productOf(f, x, move.x) : 0;
  const margins = vectors.scaled(SAFETY, vectors.largerSize(rounding.gradient, change, 0));
  return { held: holding(f, x, vectors.scaled(-1, gradient), { margins }).held, margins };
}

/** A way down may leave the box on both sides, and then shows nothing. */
function stepWithin(
  f: Landscape,
  { x, value, rounding }: MeasuredPoint,
  step: Float64Array,
): Float64Array | undefined {
  if (liesIn(f.bounds, along(x, 1, step))) return step;
  const falls = (way: Float64Array): boolean =>
    f.at(projectedOn(f.box!, along(x, 1, way))).value < value - SAFETY * rounding.value;
  return [step, step.map((entry) => -entry)].find(falls);
}

/** Undefined if the only way down that was found leaves the box. */
function judgeFace(face: Face, start: Float64Array): Finding | undefined {
  const { f, systems, point } = face;
  if (f.n === 0) return { kind: 'singular' };
  const finding = judgeFlat(f, systems, point, face.partOf(start));
  if ('ways' in finding) return { ...finding, ways: finding.ways.map((way) => face.stepOf(way)) };
  if (!('step' in finding)) return finding;
  const step = stepWithin(f, point, finding.step);
  return step && { kind: finding.kind, step: face.stepOf(step) };
}

export function judgeFlatOnBox(
  f: Landscape,
  point: MeasuredPoint,
  pressed: Float64Array,
  start: Float64Array,
): Finding {
  const ofFace = judgeFace(new Face(f, unpressed(f, point), pressed), start);
  // Degenerate variables can move one way only, so the free ones may still have a way down of their own.
  return ofFace ?? judgeFace(new Face(f, point, onBoundsAt(f, point)), start) ?? { kind: 'singular' };
}
