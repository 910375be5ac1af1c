// The units of a user's formula, function or matrix. They are measured on f, so they follow any change of units in it.
// A variable's unit is ten times its size, but is worth no more than a typical variable, and no less than the unit of f.
import { FREE } from '../../constraints/types.js';
import { Compact } from '../../support/compact.js';
import { fitToCurvature } from './fit.js';
import { Profile } from './profile.js';
import { sizesOf } from './sizes.js';
import type { Subject } from './subject.js';
import type { Units } from './units.js';
import { MOST_SIZES, worthsOf, type Worths } from './worths.js';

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

export function ownUnits(subject: Subject, allocate: () => Float64Array): Units {
  const { n } = subject.spec;
  const profile = new Profile(subject);
  const sizes = sizesOf(subject, profile);
  const worths = worthsOf(subject, profile, sizes);
  const { typical, light } = worths;
  const worth = new Float64Array(n);
  const longest = new Float64Array(n);
  const unit = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    worth[i] = Math.min(Math.max(profile.worth(i, MOST_SIZES * sizes[i]), light), typical);
    const atFirst = profile.isFlat[i] ? profile.span[i] : profile.lengthWorth(i, worth[i]);
    longest[i] = longestUnit(profile, i, subject.side[i] !== FREE, worths);
    unit[i] = Math.min(atFirst, longest[i]);
  }
  const { curvature, levelsOff } = fitToCurvature(profile, unit, { worth, longest });
  const stiffness = new Compact(n, allocate);
  const boundUnit = new Compact(n);
  let value = light;
  for (let i = 0; i < n; i++) {
    // However little a variable is worth, it must not lie far outside its bounds.
    boundUnit.set(i, Math.min(unit[i], profile.span[i]));
    // A variable that f does not depend on near xbar is judged like a typical one.
    stiffness.set(i, curvature[i] + profile.multiplier[i] / unit[i] || light / unit[i] / unit[i]);
    // A well has a depth of its own, which no larger variable may hide.
    if (levelsOff[i]) value = Math.min(value, Math.max(profile.worth(i, unit[i]), worths.hidden));
  }
  const units = Compact.of(unit);
  return { value, unit: units, length: units, boundUnit, stiffness, wideUnit: units };
}
