// The sizes of a user's variables, from which the unit of f follows.
import { FREE } from '../../constraints/types.js';
import { maxNorm } from '../../linear-algebra/dense.js';
import { stream } from '../../support/random.js';
import { tabulate } from '../../support/vectors.js';
import { drawBetween } from './draws.js';
import type { Profile } from './profile.js';
import { roundingOfValue } from './rounding-at-xbar.js';
import { gradientAt, widthOf, withinBounds, type Subject } from './subject.js';
import { baseUnitsOf } from './units.js';

/** Sizes are real, and not the rounding of 0, if f rises when the variables move by this share of them. */
const NUDGE = 1e-3;
/** A size must be this many times its error. */
const CLEAR_OF_ERROR = 1000;
/** Each round of a search for a length divides it by this. The rounds cover the range of a double's digits. */
export const SHRINK = 4;
export const MOST_ROUNDS = 28;
/** A periodic f may look steady at one length by chance, but hardly at so many in a row. */
const STEADY_ROUNDS = 4;
/** The unit of f is a median, for which so many variables are enough. */
const SAMPLE = 1000;

/** What f gains, to first order, over a nudge along these steps and over one against them. */
function risesAlong(subject: Subject, steps: Float64Array): number[] {
  const { xbar } = subject;
  const x = new Float64Array(xbar.length);
  const gradient = new Float64Array(xbar.length);
  return [NUDGE, -NUDGE].map((nudge) => {
    for (let i = 0; i < x.length; i++) x[i] = withinBounds(subject, i, xbar[i] + nudge * steps[i]);
    gradientAt(subject, x, gradient);
    let rise = 0;
    for (let i = 0; i < x.length; i++) rise += gradient[i] * (x[i] - xbar[i]) || 0;
    return rise;
  });
}

/** @param sizes with their signs */
function areReal(subject: Subject, sizes: Float64Array): boolean {
  const steps = drawBetween(-1, 1, 'sizes', new Float64Array(sizes.length));
  for (let i = 0; i < steps.length; i++) steps[i] *= sizes[i];
  const rises = risesAlong(subject, steps);
  const largest = Math.max(...rises);
  if (!(Math.min(...rises) >= 0 && largest > 0)) return false;
  // A valley of minimisers may run through 0, and then it is chance where on it xbar lies.
  return subject.isNonsingular || Math.max(...risesAlong(subject, sizes)) > roundingOfValue(largest);
}

/**
 * |xbar|, or where all of that is 0, the distance from the start. A variable on a bound has the size of
 * that bound, which is arbitrary. So it gets 0, unless no other variable has a size.
 */
export function sizesOf(subject: Subject, profile: Profile): Float64Array {
  const { spec, xbar, side } = subject;
  const sources: (() => Float64Array)[] = [
    () => profile.fromOrigin,
    () => profile.toGuess,
    () => subject.start().map((entry, i) => entry - xbar[i]),
  ];
  const sizes = new Float64Array(spec.n);
  for (const wantsActive of [false, true]) {
    for (const source of sources) {
      const signed = source();
      for (let i = 0; i < spec.n; i++) {
        const isBlurred = Math.abs(signed[i]) <= CLEAR_OF_ERROR * (subject.errors?.[i] ?? 0);
        const counts = widthOf(subject, i) > 0 && (side[i] !== FREE) === wantsActive && !isBlurred;
        sizes[i] = counts ? Math.sign(signed[i]) * profile.inBox(i, Math.abs(signed[i])) : 0;
      }
      if (maxNorm(sizes) === 0 || !areReal(subject, sizes)) continue;
      for (let i = 0; i < spec.n; i++) sizes[i] = Math.abs(sizes[i]);
      return sizes;
    }
  }
  const baseUnit = baseUnitsOf(spec);
  return tabulate(spec.n, (i) => profile.inBox(i, baseUnit.at(i)));
}

/** The variables that have a size, or some of them at random. A stride could fall in step with a pattern in f. */
export function sampleOf(sizes: Float64Array): Int32Array {
  const sized = new Int32Array(sizes.length);
  let count = 0;
  for (let i = 0; i < sizes.length; i++) if (sizes[i] > 0) sized[count++] = i;
  const draw = stream(0, 'sample');
  return count <= SAMPLE
    ? sized.slice(0, count)
    : new Int32Array(SAMPLE).map((_, k) => sized[Math.floor(draw(k) * count)]);
}

/**
 * Cuts the sample's sizes down to the lengths over which the curvature is steady. A peak at the time 1e9 gets the size of its width.
 * @param rise the variables are explored in steps that are worth about the same, starting from this
 */
export function steadySizes(
  profile: Profile,
  sizes: Float64Array,
  sample: Int32Array,
  rise: number,
): Float64Array {
  const curved = sample.filter((i) => !profile.isFlat[i]);
  const lengths = new Float64Array(profile.n);
  const steady = sizes.slice();
  for (let round = 0, share = 1, calm = 0; round < MOST_ROUNDS && calm < STEADY_ROUNDS; round++) {
    const lengthOf = (i: number, part: number): number =>
      Math.min(part * profile.lengthWorth(i, rise), sizes[i]);
    for (const i of curved) lengths[i] = lengthOf(i, share);
    const seen = profile.explore(lengths);
    const isQuadratic = curved.every((i) => Math.abs(seen[i]) === profile.curvature(i));
    if (isQuadratic) break;
    const bent = curved.filter((i) => profile.bendOf(i, lengths[i], seen[i]) !== 'steady');
    share /= SHRINK;
    for (const i of bent) steady[i] = lengthOf(i, share);
    calm = bent.length > 0 ? 0 : calm + 1;
  }
  return steady;
}
