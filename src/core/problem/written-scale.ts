// Finds the factor and the scales that are written inside a user's formula, function or matrix.
//
// Were f = factor * g(scale * x) for an ordinary g, the curvature along variable i would be factor * scale[i]^2. The
// sizes of xbar and the start tell the factor from the scales. All numbers here have the spec's `transform` undone.
import { FREE, type Constraints } from '../constraints/types.js';
import { factorOf } from '../spec/parse.js';
import { perVariable } from '../spec/values.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';
import type { Derivatives } from './derivatives.js';
import { diagonalOf, steppedInside } from './diagonal.js';

/** A number within this factor of 1 is of ordinary size. */
export const ORDINARY_RANGE = 1e3;
/** Terms may cancel at one point, but hardly at two. */
const PROBES = 2;
/** A median is taken of about so many variables, evenly spread. */
const SAMPLE = 1000;

export interface ScaleSource extends Constraints, Derivatives {
  xbar: Float64Array;
  start: () => Float64Array;
}

export interface WrittenScale {
  factor: number;
  /** The step along which a variable changes f by about the factor. Absent if that is 1 for all. */
  units?: Float64Array;
  /** The largest size of any variable, and at least 1. */
  extent: number;
}

interface Sizes {
  /** The larger of each variable's xbar and its distance from the start. */
  each: Float64Array;
  largest: number;
  /** The step that explores f: 1, unless all sizes are far below that. */
  reach: number;
  /** Whether the sizes show no more than that the user gave a start next to an xbar of 0. */
  isWarmStart: boolean;
}

const isOrdinary = (ratio: number): boolean => ratio >= 1 / ORDINARY_RANGE && ratio <= ORDINARY_RANGE;

const finiteSize = (value: number): number => (Number.isFinite(value) ? Math.abs(value) : 0);

/** Of the entries above 0, or 0 if there is none. */
function medianOf(n: number, entry: (i: number) => number): number {
  const positive = tabulate(n, entry).filter((value) => value > 0);
  const stride = Math.ceil(positive.length / SAMPLE);
  const sample = positive.filter((_, k) => k % stride === 0).sort();
  return sample[sample.length >> 1] ?? 0;
}

function sizesOf({ spec, xbar, start }: ScaleSource, givenUnit: Float64Array): Sizes {
  const shift = perVariable(spec.transform?.shift ?? 0, 'transform.shift', spec);
  const x0 = start();
  const each = new Float64Array(spec.n);
  let largest = 0;
  let largestOfXbar = 0;
  for (let i = 0; i < spec.n; i++) {
    const ofXbar = Math.abs(xbar[i] - shift(i)) / givenUnit[i];
    each[i] = Math.max(ofXbar, Math.abs(x0[i] - xbar[i]) / givenUnit[i]);
    largest = Math.max(largest, each[i]);
    largestOfXbar = Math.max(largestOfXbar, ofXbar);
  }
  const isTiny = largest > 0 && largest < 1 / ORDINARY_RANGE;
  const isWarmStart = isTiny && typeof spec.start !== 'string' && largestOfXbar < largest / ORDINARY_RANGE;
  return { each, largest, reach: isTiny ? largest : 1, isWarmStart };
}

/**
 * The curvature along each variable at xbar, and the most that it is a step away. The two differ where the minimiser is
 * singular, or f grows like an exponential.
 */
function curvaturesOf(
  source: ScaleSource,
  givenUnit: Float64Array,
  { each: size, reach }: Sizes,
): { least: Float64Array; most: Float64Array } {
  const { spec, xbar, lower, upper, side, beta } = source;
  const factor = factorOf(spec);
  function curvatureAt(x: Float64Array): Float64Array {
    const diagonal = diagonalOf(source, x, (i) => (size[i] || reach) * givenUnit[i]);
    for (let i = 0; i < spec.n; i++)
      diagonal[i] = finiteSize((diagonal[i] / factor) * givenUnit[i] * givenUnit[i]);
    return diagonal;
  }

  const least = curvatureAt(xbar);
  const typicalRise = medianOf(spec.n, (i) => least[i] * size[i] * size[i]);
  // A stiff variable must not be thrown far beyond its own size.
  const stepOf = (i: number): number =>
    least[i] > 0 ? Math.min(reach, Math.max(size[i], Math.sqrt(typicalRise / least[i]))) : reach;
  // Along a variable in which f is linear, the slope is all that there is to measure.
  const most = tabulate(spec.n, (i) =>
    side[i] === FREE ? least[i] : Math.max(least[i], ((beta(i) / factor) * givenUnit[i]) / reach),
  );

  for (let probe = 0; probe < PROBES; probe++) {
    const draw = stream(probe, 'written scale');
    const moved = tabulate(spec.n, (i) => {
      const share = draw(i);
      const signedShare = share < 0.5 ? share - 1 : share;
      return steppedInside(xbar[i], signedShare * stepOf(i) * givenUnit[i], lower[i], upper[i]);
    });
    const away = curvatureAt(moved);
    for (let i = 0; i < spec.n; i++) most[i] = Math.max(most[i], away[i]);
  }
  return { least, most };
}

/** The typical curvature, where the variables are of size 1. Sizes far from 1 explain that much of it instead. */
function factorFrom({ side }: ScaleSource, curvature: Float64Array, sizes: Sizes): number {
  const n = side.length;
  // The h-terms have a size of their own, so active variables count only where no free one does.
  const anyFree = curvature.some((value, i) => value > 0 && side[i] === FREE);
  const counted = (i: number): number => (side[i] === FREE || !anyFree ? curvature[i] : 0);
  const typical = medianOf(n, counted);
  if (typical === 0) return 1;

  const riseOf = (i: number): number => counted(i) * sizes.each[i] * sizes.each[i];
  let largestRise = 0;
  for (let i = 0; i < n; i++)
    largestRise = Math.max(largestRise, curvature[i] * sizes.each[i] * sizes.each[i]);
  // A start at an xbar of 0 shows no size.
  largestRise ||= typical;

  const hasOrdinarySizes = largestRise * ORDINARY_RANGE * ORDINARY_RANGE >= typical || sizes.isWarmStart;
  if (isOrdinary(typical) && hasOrdinarySizes) return 1;
  // Large sizes may explain why f is flat. They never make the factor large, since a start may simply be far away.
  const explained = Math.max(typical, Math.min(medianOf(n, riseOf), 1));
  return Math.min(explained, largestRise);
}

/** @param givenUnit the step in x that `transform` makes a step of 1 */
export function writtenScaleOf(source: ScaleSource, givenUnit: Float64Array): WrittenScale {
  const { n } = source.spec;
  const sizes = sizesOf(source, givenUnit);
  const { least, most } = curvaturesOf(source, givenUnit, sizes);
  /** Of the curvatures that a variable shows, the one that is least surprising. */
  const nearestTo = (expected: number, i: number): number => Math.min(Math.max(expected, least[i]), most[i]);

  const perReachSquared = 1 / (sizes.reach * sizes.reach);
  const factor = factorFrom(
    source,
    tabulate(n, (i) => nearestTo(perReachSquared, i)),
    sizes,
  );
  const units = tabulate(n, (i) => {
    const ratio = nearestTo(factor * perReachSquared, i) / factor;
    return ratio === 0 || isOrdinary(ratio) ? 1 : 1 / Math.sqrt(ratio);
  });
  return { factor, extent: Math.max(sizes.largest, 1), ...(units.some((unit) => unit !== 1) && { units }) };
}
