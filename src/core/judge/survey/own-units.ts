// The units of a user's formula, function or matrix. They are measured on f, so they follow any change of units in it.
// A variable's unit is ten times its size, but is worth no more than a typical variable, and no less than the unit of f.
import { FREE } from '../../constraints/types.js';
import { maxNorm } from '../../linear-algebra/dense.js';
import { Compact } from '../../support/compact.js';
import { Profile } from './profile.js';
import { MOST_ROUNDS, SHRINK, sizesOf } from './sizes.js';
import type { Subject } from './subject.js';
import type { Units } from './units.js';
import { MOST_SIZES, worthsOf, type Worths } from './worths.js';

/** Of a unit in one round. */
const LARGEST_CHANGE = 16;

/** What a variable's unit should be worth, and how long it may be. */
interface Aims {
  worth: Float64Array;
  longest: Float64Array;
}

/** A guess shows the size that the user expects. One of 0 does not, unless the way from it ends on a bound. */
function longestUnit(profile: Profile, i: number, isActive: boolean, { least, negligible }: Worths): number {
  const showsSize = profile.guessedSize[i] > 0 || (isActive && profile.toGuess[i] !== 0);
  if (!showsSize) return profile.inBox(i, Infinity);
  const shown = Math.max(profile.span[i], profile.guessedSize[i]);
  if (profile.isFlat[i]) return profile.inBox(i, MOST_SIZES * shown);
  // Such as a start of cos(pi/2).
  if (profile.worth(i, shown) <= negligible) return profile.inBox(i, Infinity);
  return profile.inBox(i, Math.max(MOST_SIZES * shown, profile.lengthWorth(i, least)));
}

/** The factor by which a unit is too long: f levels off within it, or rises by more than its worth. It is 1 for one that fits. */
function misfitOf(profile: Profile, i: number, unit: number, seen: number, { worth, longest }: Aims): number {
  if (profile.bendOf(i, unit, seen) === 'flatter') return SHRINK;
  const excess = profile.worth(i, unit, profile.curvatureOver(i, unit, seen)) / worth[i];
  const mayGrow = profile.isFlat[i] && excess > 0 && unit < longest[i];
  if (excess <= 2 && !(excess < 1 / 2 && mayGrow)) return 1;
  // The fourth root is exact for a quartic.
  return Math.min(Math.max(Math.sqrt(Math.sqrt(excess)), 1 / LARGEST_CHANGE), LARGEST_CHANGE);
}

/** Corrects the units where f is not the parabola that its curvature at xbar gives. Returns the curvature over each. */
function fitToCurvature(profile: Profile, unit: Float64Array, aims: Aims): Float64Array {
  const { n } = profile;
  const curvature = new Float64Array(n);
  const misfit = new Float64Array(n);
  // A variable whose unit fits goes back to xbar, since its step may be what has changed another's curvature.
  const lengths = unit.slice();
  for (let round = 0; round < MOST_ROUNDS && maxNorm(lengths) > 0; round++) {
    const seen = profile.explore(lengths);
    for (let i = 0; i < n; i++) {
      if (lengths[i] === 0) continue;
      curvature[i] = profile.curvatureOver(i, unit[i], seen[i]);
      misfit[i] = misfitOf(profile, i, unit[i], seen[i], aims);
      if (misfit[i] === 1) lengths[i] = 0;
    }
    // After the first round, the others get a second chance without those.
    if (round === 0 && lengths.includes(0)) continue;
    for (let i = 0; i < n; i++) {
      if (lengths[i] === 0) continue;
      unit[i] = Math.min(unit[i] / misfit[i], aims.longest[i]);
      lengths[i] = unit[i];
    }
  }
  return curvature;
}

export function ownUnits(subject: Subject, allocate: () => Float64Array): Units {
  const { n } = subject.spec;
  const profile = new Profile(subject);
  const sizes = sizesOf(subject, profile);
  const worths = worthsOf(subject, profile, sizes);
  const { typical, light: value } = worths;
  const worth = new Float64Array(n);
  const longest = new Float64Array(n);
  const unit = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    worth[i] = Math.min(Math.max(profile.worth(i, MOST_SIZES * sizes[i]), value), typical);
    const atFirst = profile.isFlat[i] ? profile.span[i] : profile.lengthWorth(i, worth[i]);
    longest[i] = longestUnit(profile, i, subject.side[i] !== FREE, worths);
    unit[i] = Math.min(atFirst, longest[i]);
  }
  const curvature = fitToCurvature(profile, unit, { worth, longest });
  const stiffness = new Compact(n, allocate);
  const boundUnit = new Compact(n);
  for (let i = 0; i < n; i++) {
    // However little a variable is worth, it must not lie far outside its bounds.
    boundUnit.set(i, Math.min(unit[i], profile.span[i]));
    // A variable that f does not depend on near xbar is judged like a typical one.
    stiffness.set(i, curvature[i] + profile.multiplier[i] / unit[i] || value / unit[i] / unit[i]);
  }
  const units = Compact.of(unit);
  return { value, unit: units, length: units, boundUnit, stiffness, wideUnit: units };
}
