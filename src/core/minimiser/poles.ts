// No search steps across a pole, since what lies beyond has nothing to do with the start.
import { runPass } from '../wasm/pass.js';
import { isFinitePoint, type Landscape, type Point } from './landscape.js';

/** Within a hair of a pole, the slope is at least this many times that at both ends of the step. */
const STEEPER = 1e6;

/** A step is looked into where the slopes at its ends miss the change of f by more than this share. */
const MISFIT = 0.01;
const MOST_HALVINGS = 50;
/** As a share of x. Over a shorter step, a misfit is rounding. */
const SHORT = 1e-6;

/** The commonest place for a pole is where a variable is 0. */
function isInfiniteAtZero(f: Landscape, from: Float64Array, to: Float64Array): boolean {
  return f.vectors.scoped(() => {
    const atZero = f.vectors.take();
    const crossings = runPass('stopAtZeroPass', [from, to], [atZero]).total;
    return crossings > 0 && !Number.isFinite(f.at(atZero).value);
  });
}

/** A formula's step is clear only if that is shown. Any other is taken to be, unless it passes a pole at 0. */
export const mayCrossPole = (f: Landscape, from: Float64Array, to: Float64Array): boolean =>
  f.insight ? f.insight.mayCrossPole(from, to) : isInfiniteAtZero(f, from, to);

/** f along a step, at a share of it. */
interface Sample {
  share: number;
  value: number;
  slope: number;
}

const misfitOf = (a: Sample, b: Sample): number =>
  Math.abs(b.value - a.value - ((a.slope + b.slope) / 2) * (b.share - a.share));

/** Without a formula. Halving a smooth step soon leaves no misfit, and halving towards a pole makes it grow. */
function isSteepWithin(f: Landscape, from: Point, to: Point, isSteep: (point: Point) => boolean): boolean {
  const { vectors } = f;
  const step = vectors.along(to.x, -1, from.x);
  if (vectors.largestRatio(step, from.x) < SHORT) return false;
  const sampleOf = ({ value, gradient }: Point, share: number): Sample => ({
    share,
    value,
    slope: vectors.dot(gradient, step),
  });
  const mark = vectors.mark();
  let [a, b] = [sampleOf(from, 0), sampleOf(to, 1)];
  const allowed = MISFIT * Math.abs(to.value - from.value);
  for (let count = 0; count < MOST_HALVINGS && misfitOf(a, b) > allowed; count++) {
    vectors.keepOnly(mark);
    const share = (a.share + b.share) / 2;
    const point = f.at(vectors.along(from.x, share, step));
    if (Number.isNaN(point.value)) return false;
    if (isSteep(point)) return true;
    const middle = sampleOf(point, share);
    [a, b] = misfitOf(a, middle) > misfitOf(middle, b) ? [a, middle] : [middle, b];
  }
  return false;
}

/** True only if the pole is found. A divisor may also pass through 0 and leave f finite, as that of sin(x)/x does. */
export function crossesPole(f: Landscape, from: Point, to: Point): boolean {
  const { vectors, insight } = f;
  const slopeAt = ({ gradient }: Point): number =>
    vectors.maxNorm(vectors.times(gradient, vectors.along(to.x, -1, from.x)));
  const isSteep = (point: Point): boolean =>
    !isFinitePoint(point) || slopeAt(point) > STEEPER * Math.max(slopeAt(from), slopeAt(to));
  if (insight) return insight.mayCrossPole(from.x, to.x, (x) => vectors.scoped(() => isSteep(f.at(x))));
  return isInfiniteAtZero(f, from.x, to.x) || vectors.scoped(() => isSteepWithin(f, from, to, isSteep));
}
