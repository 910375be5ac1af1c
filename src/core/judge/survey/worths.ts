// What the variables of a user's function are worth: by how much f rises over their sizes.
import { maxNorm } from '../../linear-algebra/dense.js';
import { factorOf } from '../../spec/parse.js';
import { DEFAULT_TOLERANCES } from '../tolerances.js';
import type { Profile } from './profile.js';
import { roundingOfValue } from './rounding.js';
import { sampleOf, steadySizes } from './sizes.js';
import type { Subject } from './subject.js';

export interface Worths {
  /** The median. */
  typical: number;
  /** The unit of f. In a fit every parameter matters, so this follows the lightest, and no offset hides a small slope. */
  light: number;
}

/** A light variable's unit is this many times its size. */
export const MOST_SIZES = 10;
/** Among more variables than this, some are small by chance. The lighter half of the surplus is then passed over. */
const FEW = 10;

/** The worths that are not lost in the rounding of the largest, from the least up. */
function countedOf(worths: Float64Array, { isNonsingular }: Subject): Float64Array {
  const lost = roundingOfValue(1);
  // A strict minimiser has all its digits, and any other about half of them.
  const negligible = maxNorm(worths) * (isNonsingular ? lost * lost : lost);
  return worths.filter((worth) => worth > negligible).sort();
}

const medianOf = (sorted: Float64Array): number =>
  Math.sqrt(sorted[(sorted.length - 1) >> 1]) * Math.sqrt(sorted[sorted.length >> 1]) || 0;

export function worthsOf(subject: Subject, profile: Profile, sizes: Float64Array): Worths {
  const sample = sampleOf(sizes);
  const seen = sample.some((i) => profile.isFlat[i]) ? profile.explore(sizes) : undefined;
  const curvatureOf = (i: number): number =>
    seen && profile.isFlat[i] ? profile.curvatureOver(i, sizes[i], seen[i]) : profile.curvature(i);
  const worthsOver = (lengths: Float64Array): Float64Array =>
    countedOf(
      Float64Array.from(sample, (i) => profile.worth(i, lengths[i], curvatureOf(i))),
      subject,
    );
  const atFirst = medianOf(worthsOver(sizes));
  if (atFirst === 0) return { typical: factorOf(subject.spec), light: factorOf(subject.spec) };

  const sorted = worthsOver(steadySizes(profile, sizes, sample, atFirst));
  const typical = medianOf(sorted);
  const lightest = MOST_SIZES * MOST_SIZES * sorted[Math.max(sorted.length - FEW, 0) >> 1];
  // No solver that compares values can place a variable that the digits of f do not show.
  const visible = roundingOfValue(subject.value) / DEFAULT_TOLERANCES.value;
  return { typical, light: Math.min(typical, Math.max(lightest, visible)) };
}
