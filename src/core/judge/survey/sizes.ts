// The sizes of a user's variables, from which the unit of f follows.
import { entryOf } from '../../support/compact.js';
import { stream } from '../../support/random.js';
import { tabulate } from '../../support/vectors.js';
import type { Profile } from './profile.js';
import { roundingOfValue } from './rounding.js';
import { gradientAt, widthOf, withinBounds, type Subject } from './subject.js';
import { baseUnitsOf } from './units.js';

/** Sizes are real, and not the rounding of 0, if f rises when the variables move by this share of them. */
const NUDGE = 1e-3;
/** Each round of a search for a length divides it by this. The rounds cover the range of a double's digits. */
export const SHRINK = 4;
export const MOST_ROUNDS = 28;
/** A periodic f may look steady at one length by chance, but hardly at so many in a row. */
const STEADY_ROUNDS = 4;

/** What f gains, to first order, over a nudge along these steps and over one against them. */
function risesAlong(subject: Subject, steps: Float64Array): number[] {
  const { xbar } = subject;
  return [NUDGE, -NUDGE].map((nudge) => {
    const x = xbar.map((at, i) => withinBounds(subject, i, at + nudge * steps[i]));
    return gradientAt(subject, x).reduce((sum, slope, i) => sum + (slope * (x[i] - xbar[i]) || 0), 0);
  });
}

/** @param sizes with their signs */
function areReal(subject: Subject, sizes: Float64Array): boolean {
  if (!sizes.some(Boolean)) return false;
  const draw = stream(0, 'sizes');
  const rises = risesAlong(
    subject,
    sizes.map((size, i) => (2 * draw(i) - 1) * size),
  );
  const largest = Math.max(...rises);
  if (!(Math.min(...rises) >= 0 && largest > 0)) return false;
  // A valley of minimisers may run through 0, and then it is chance where on it xbar lies.
  return subject.isNonsingular || Math.max(...risesAlong(subject, sizes)) > roundingOfValue(largest);
}

/**
 * |xbar|, or where all of that is 0, the distance from the start. A variable that its bound holds has the size of
 * that bound, which is arbitrary. So it gets 0, unless no other variable has a size.
 */
export function sizesOf(subject: Subject, profile: Profile): Float64Array {
  const { spec, xbar } = subject;
  const sources: (() => Float64Array)[] = [
    () => profile.fromOrigin,
    () => profile.toGuess,
    () => subject.start().map((entry, i) => entry - xbar[i]),
  ];
  for (const wantsHeld of [false, true]) {
    const counts = (i: number): boolean => widthOf(subject, i) > 0 && profile.multiplier[i] > 0 === wantsHeld;
    for (const source of sources) {
      const sizes = source().map((entry, i) =>
        counts(i) ? Math.sign(entry) * profile.inBox(i, Math.abs(entry)) : 0,
      );
      if (areReal(subject, sizes)) return sizes.map(Math.abs);
    }
  }
  const baseUnit = baseUnitsOf(spec);
  return tabulate(spec.n, (i) => profile.inBox(i, entryOf(baseUnit, i)));
}

/**
 * Cuts each size down to the length over which the curvature is steady. A peak at the time 1e9 has the size of its width.
 * @param rise the variables are explored in steps that are worth about the same, starting from this
 */
export function steadySizes(profile: Profile, sizes: Float64Array, rise: number): Float64Array {
  const { n, isFlat } = profile;
  const longest = tabulate(n, (i) => (isFlat[i] ? 0 : profile.lengthWorth(i, rise)));
  const lengths = new Float64Array(n);
  const steady = sizes.slice();
  for (let round = 0, share = 1, calm = 0; round < MOST_ROUNDS && calm < STEADY_ROUNDS; round++) {
    for (let i = 0; i < n; i++) lengths[i] = Math.min(share * longest[i], sizes[i]);
    const seen = profile.explore(lengths);
    let isQuadratic = true;
    calm++;
    for (let i = 0; i < n; i++) {
      if (lengths[i] === 0) continue;
      isQuadratic &&= Math.abs(seen[i]) === profile.curvature(i);
      if (profile.bendOf(i, lengths[i], seen[i]) === 'steady') continue;
      steady[i] = Math.min((share * longest[i]) / SHRINK, sizes[i]);
      calm = 0;
    }
    if (isQuadratic) break;
    share /= SHRINK;
  }
  return steady;
}
