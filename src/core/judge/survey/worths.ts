// What the variables of a user's function are worth: by how much f rises over their sizes.
import { maxNorm } from '../../linear-algebra/dense.js';
import { factorOf } from '../../spec/parse.js';
import { DEFAULT_TOLERANCES } from '../tolerances.js';
import type { Profile } from './profile.js';
import { roundingOfValue } from './rounding-at-xbar.js';
import { sampleOf, steadySizes } from './sizes.js';
import type { Subject } from './subject.js';

export interface Worths {
  /** The median. */
  typical: number;
  /** The unit of f. In a fit every parameter matters, so this follows the lightest, and no offset hides a small slope. */
  light: number;
  /** No variable's unit is worth less, whatever its start. */
  least: number;
  /** A size that is worth no more is the rounding of 0. */
  negligible: number;
  /** No solver that compares values can place a variable that is worth less. */
  hidden: number;
}

/** A light variable's unit is this many times its size. */
export const MOST_SIZES = 10;
/** Among more variables than this, the lightest is small by chance, in proportion to their number. */
const FEW = 10;
/** Of the heaviest worth. The first asks no variable for more than nine digits of that one. The second limits what a constant in f can excuse. */
const LEAST_SHARE = 1e-12;
const MOST_HIDDEN_SHARE = 1e-4;

/** The worth of a size that is lost in the rounding of the heaviest variable's. */
const negligibleBeside = (heaviest: number): number => roundingOfValue(roundingOfValue(heaviest));

/** From the least up. */
function countedOf(worths: Float64Array): Float64Array {
  const negligible = negligibleBeside(maxNorm(worths));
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
    countedOf(Float64Array.from(sample, (i) => profile.worth(i, lengths[i], curvatureOf(i))));
  const atFirst = medianOf(worthsOver(sizes));
  if (atFirst === 0)
    return {
      typical: factorOf(subject.spec),
      light: factorOf(subject.spec),
      least: 0,
      negligible: 0,
      hidden: 0,
    };

  const sorted = worthsOver(steadySizes(profile, sizes, sample, atFirst));
  const heaviest = sorted[sorted.length - 1];
  const least = LEAST_SHARE * heaviest;
  const hidden = Math.min(
    roundingOfValue(subject.value) / DEFAULT_TOLERANCES.value,
    MOST_HIDDEN_SHARE * heaviest,
  );
  const floor = Math.max(least, hidden);
  const typical = Math.max(medianOf(sorted), floor);
  const widening = MOST_SIZES * Math.max(sorted.length / FEW, 1);
  const light = Math.min(Math.max(widening * widening * sorted[0], floor), typical);
  return { typical, light, least, negligible: negligibleBeside(heaviest), hidden };
}
