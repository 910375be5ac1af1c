// The units of a user's formula, function or matrix. They are measured on f, so they follow any change of units in it.
// The unit of f is what a typical variable is worth, and each variable's unit is the step that is worth as much.
import { factorOf } from '../../spec/parse.js';
import { maxNorm } from '../../linear-algebra/dense.js';
import { Compact } from '../../support/compact.js';
import { Profile } from './profile.js';
import { roundingOfValue } from './rounding.js';
import { MOST_ROUNDS, sampleOf, SHRINK, sizesOf, steadySizes } from './sizes.js';
import type { Subject } from './subject.js';
import type { Units } from './units.js';

/** However little f depends on a variable, its unit is at most this many times the size that its guess shows. */
const MOST_SIZES = 10;
/** Of a unit in one round. */
const LARGEST_CHANGE = 16;

/** The median, among the worths that are not lost in the rounding of the largest. It is 0 if there is none. */
function typicalOf(worths: Float64Array): number {
  const negligible = roundingOfValue(maxNorm(worths));
  const sorted = worths.filter((worth) => worth > negligible).sort();
  return Math.sqrt(sorted[(sorted.length - 1) >> 1]) * Math.sqrt(sorted[sorted.length >> 1]) || 0;
}

function unitOfValue(subject: Subject, profile: Profile): number {
  const sizes = sizesOf(subject, profile);
  const sample = sampleOf(sizes);
  const seen = sample.some((i) => profile.isFlat[i]) ? profile.explore(sizes.map(Math.abs)) : undefined;
  const curvatureOf = (i: number): number =>
    seen && profile.isFlat[i] ? profile.curvatureOver(i, Math.abs(sizes[i]), seen[i]) : profile.curvature(i);
  const typicalWorth = (lengths: Float64Array): number =>
    typicalOf(Float64Array.from(sample, (i) => profile.worth(i, Math.abs(lengths[i]), curvatureOf(i))));
  const atFirst = typicalWorth(sizes);
  if (atFirst === 0) return factorOf(subject.spec);
  return typicalWorth(steadySizes(profile, sizes, sample, atFirst));
}

/** A guess of 0 shows no size, and nor does one that is the rounding of 0. */
function longestUnit(profile: Profile, i: number, value: number): number {
  const shown = Math.max(profile.size(i), profile.guessedSize[i]);
  const isRounding = !profile.isFlat[i] && profile.worth(i, shown) < Number.EPSILON * value;
  return profile.inBox(i, profile.guessedSize[i] === 0 || isRounding ? Infinity : MOST_SIZES * shown);
}

/** The factor by which a unit is too long: f levels off within it, or rises by more than the unit of f. It is 1 for one that fits. */
function misfitOf(profile: Profile, i: number, unit: number, seen: number, value: number): number {
  if (profile.bendOf(i, unit, seen) === 'flatter') return SHRINK;
  const excess = profile.worth(i, unit, profile.curvatureOver(i, unit, seen)) / value;
  const mayGrow = profile.isFlat[i] && excess > 0 && unit < longestUnit(profile, i, value);
  if (excess <= 2 && !(excess < 1 / 2 && mayGrow)) return 1;
  // The fourth root is exact for a quartic.
  return Math.min(Math.max(Math.sqrt(Math.sqrt(excess)), 1 / LARGEST_CHANGE), LARGEST_CHANGE);
}

/** Corrects the units where f is not the parabola that its curvature at xbar gives. Returns the curvature over each. */
function fitToCurvature(profile: Profile, unit: Float64Array, value: number): Float64Array {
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
      misfit[i] = misfitOf(profile, i, unit[i], seen[i], value);
      if (misfit[i] === 1) lengths[i] = 0;
    }
    // After the first round, the others get a second chance without those.
    if (round === 0 && lengths.includes(0)) continue;
    for (let i = 0; i < n; i++) {
      if (lengths[i] === 0) continue;
      unit[i] = Math.min(unit[i] / misfit[i], longestUnit(profile, i, value));
      lengths[i] = unit[i];
    }
  }
  return curvature;
}

export function ownUnits(subject: Subject, allocate: () => Float64Array): Units {
  const { n } = subject.spec;
  const profile = new Profile(subject);
  const value = unitOfValue(subject, profile);
  const unit = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    const atFirst = profile.isFlat[i] ? profile.span[i] : profile.lengthWorth(i, value);
    unit[i] = Math.min(atFirst, longestUnit(profile, i, value));
  }
  const curvature = fitToCurvature(profile, unit, value);
  const stiffness = new Compact(n, allocate);
  for (let i = 0; i < n; i++) {
    // A variable that f does not depend on near xbar is judged like a typical one.
    stiffness.set(i, curvature[i] + profile.multiplier[i] / unit[i] || value / unit[i] / unit[i]);
  }
  const units = Compact.of(unit);
  return { value, unit: units, length: units, stiffness, wideUnit: units };
}
