// No search steps across a pole, since what lies beyond has nothing to do with the start.
import { once } from '../support/once.js';
import { runPass } from '../wasm/pass.js';
import { isFinitePoint, type Landscape, type Point } from './landscape.js';
import { SAFETY, withRounding } from './rounding-at-point.js';

/** Within a hair of a pole, the slope is at least this many times that at both ends of the step. */
const STEEPER = 1e6;

/** Halving goes on where the slopes at a half's ends miss by more than this share of the whole step's change of f. */
const MISFIT = 0.01;
/** Where f is smooth, each half has an eighth of the misfit. It also goes on where one is off by this share of the misfit. */
const UNEVEN = 1 / 16;
/** A misfit below this share of f may be rounding. */
const FAINT = 1e-10;
const MOST_HALVINGS = 100;
/** As a share of x. Over a shorter step, a misfit is rounding. */
const SHORT = 1e-6;

/** Where a formula's slope is taken on the way to what may be a pole, in shares of the step. */
const APPROACH = [4096, 256, 16, 1].map((count) => count / 0x100000000);
/** As a share of x. A shorter step is stretched to this, so that those places stay clear of the last bits of x. */
const LEAST_STEP = 1 / 256;
/** From each place to the next, the slope's change grows 16 times at the weakest pole, which is a logarithm's. */
const LEAST_GROWTH = 12;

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

interface Piece {
  a: Sample;
  b: Sample;
  /** The change of f, less what the slopes at its ends suggest. */
  misfit: number;
}

const pieceOf = (a: Sample, b: Sample): Piece => ({
  a,
  b,
  misfit: b.value - a.value - ((a.slope + b.slope) / 2) * (b.share - a.share),
});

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
  const allowed = MISFIT * Math.abs(to.value - from.value);
  const faint = FAINT * Math.max(Math.abs(from.value), Math.abs(to.value));
  // A pole in the very middle leaves no misfit, so every step is halved once.
  const doubtful = [pieceOf(sampleOf(from, 0), sampleOf(to, 1))];

  const mark = vectors.mark();
  for (let count = 0; count < MOST_HALVINGS && doubtful.length > 0; count++) {
    vectors.keepOnly(mark);
    const { a, b, misfit } = doubtful
      .sort((one, other) => Math.abs(one.misfit) - Math.abs(other.misfit))
      .pop()!;
    const share = (a.share + b.share) / 2;
    const point = f.at(vectors.along(from.x, share, step));
    if (Number.isNaN(point.value)) return false;
    if (isSteep(point)) return true;
    const middle = sampleOf(point, share);
    const halves = [pieceOf(a, middle), pieceOf(middle, b)];
    // The half that holds a pole may fit far better than the one beside it, so both stay in doubt.
    const leeway = Math.max(UNEVEN * Math.abs(misfit), faint);
    const isOdd = (half: Piece): boolean =>
      Math.abs(half.misfit) > Math.max(allowed, faint) || Math.abs(half.misfit - misfit / 8) > leeway;
    if (halves.some(isOdd)) doubtful.push(...halves);
  }
  return false;
}

/** Whether the slope along a step grows so fast on the way to x that f has no bound there, however weak the pole is. */
function divergesAt(f: Landscape, x: Float64Array, step: Float64Array): boolean {
  const { vectors } = f;
  const stretch = Math.max(LEAST_STEP / vectors.largestRatio(step, x), 1);
  const approach = APPROACH.map((share) =>
    vectors.scoped(() => {
      const { gradient, rounding } = withRounding(f, f.at(vectors.along(x, -stretch * share, step)));
      return { slope: vectors.dot(gradient, step), level: vectors.dot(rounding.gradient, vectors.abs(step)) };
    }),
  );
  return approach.slice(2).some((near, k) => {
    const [far, middle] = approach.slice(k);
    const [before, change] = [middle.slope - far.slope, near.slope - middle.slope];
    // The rounding of a quotient such as sin(x)/x grows in the same way.
    const isReal = Math.abs(before) > SAFETY * middle.level && Math.abs(change) > SAFETY * near.level;
    return isReal && change / before > LEAST_GROWTH;
  });
}

/** True only if the pole is found. A divisor may also pass through 0 and leave f finite, as that of sin(x)/x does. */
export function crossesPole(f: Landscape, from: Point, to: Point): boolean {
  const { vectors, insight } = f;
  const step = (): Float64Array => vectors.along(to.x, -1, from.x);
  const slopeAt = ({ gradient }: Point): number => vectors.maxNorm(vectors.times(gradient, step()));
  const slopeAtEnds = once(() => Math.max(slopeAt(from), slopeAt(to)));
  const isSteep = (point: Point): boolean =>
    !isFinitePoint(point) || slopeAt(point) > STEEPER * slopeAtEnds();
  const isPoleAt = (x: Float64Array): boolean =>
    vectors.scoped(() => isSteep(f.at(x)) || divergesAt(f, x, step()));
  if (insight) return insight.mayCrossPole(from.x, to.x, isPoleAt);
  return isInfiniteAtZero(f, from.x, to.x) || vectors.scoped(() => isSteepWithin(f, from, to, isSteep));
}
