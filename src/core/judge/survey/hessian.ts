// The Hessian's diagonal and its products for any base, also one that has only a gradient.
import { centralDifference } from '../../linear-algebra/central-difference.js';
import type { Operator } from '../../linear-algebra/conjugate-gradients.js';
import { isBaseFunction } from '../../spec/parse.js';
import { type Compact, largestOf } from '../../support/compact.js';
import { BoxgenError } from '../../support/errors.js';
import { stream } from '../../support/random.js';
import { tabulate, type PerVariable } from '../../support/vectors.js';
import { Op } from '../../wasm/boundary.js';
import { exp, log } from '../../wasm/maths.js';
import { gradientAt, steppedInside, type Subject } from './subject.js';

/** A difference steps this share of a variable's length, and enough ulps that their rounding does not matter. */
const DIFFERENCE_SHARE = 1e-6;
const FEWEST_ULPS = 1000;
/** Gradients times n. Beyond it, variables that lie a multiple of the gradients' count apart move together. */
const BUDGET = 100_000;
const FEWEST_GRADIENTS = 7;

function diagonalByDifferences(subject: Subject, x: Float64Array, lengthOf: PerVariable): Float64Array {
  const n = x.length;
  const groups = Math.min(n, Math.max(FEWEST_GRADIENTS, Math.floor(BUDGET / n)));
  const before = gradientAt(subject, x);
  const after = new Float64Array(n);
  const diagonal = new Float64Array(n);
  for (let group = 0; group < groups; group++) {
    const moved = x.slice();
    let isWanted = false;
    for (let i = group; i < n; i += groups) {
      if (lengthOf(i) === 0) continue;
      isWanted = true;
      const least = FEWEST_ULPS * Number.EPSILON * Math.abs(x[i]);
      moved[i] = steppedInside(subject, i, x[i], Math.max(DIFFERENCE_SHARE * lengthOf(i), least));
    }
    if (!isWanted) continue;
    gradientAt(subject, moved, after);
    for (let i = group; i < n; i += groups) diagonal[i] = (after[i] - before[i]) / (moved[i] - x[i]);
  }
  return diagonal;
}

/** A user's own second derivatives may be missing, or take n products for the diagonal. */
export const takesDifferences = ({ spec }: Subject): boolean => isBaseFunction(spec.base);

/** @param lengthOf each variable, where differences have to be taken. Its entry is then not found if that is 0 */
export function diagonalAt(subject: Subject, x: Float64Array, lengthOf: PerVariable): Float64Array {
  if (takesDifferences(subject)) return diagonalByDifferences(subject, x, lengthOf);
  try {
    const diagonal = new Float64Array(x.length);
    subject.objective.derivative(Op.Diagonal, x, x, diagonal);
    return diagonal;
  } catch (error) {
    if (!(error instanceof BoxgenError) || error.code !== 'too-large') throw error;
    return diagonalByDifferences(subject, x, lengthOf);
  }
}

/** A curvature that is infinite or NaN tells nothing of its surroundings. */
export const finiteSize = (value: number): number => (Number.isFinite(value) ? Math.abs(value) : 0);

function productByDifferences(subject: Subject, x: Float64Array, length: Compact): Operator {
  const n = x.length;
  // On a user's own box, f need not be defined outside it.
  const bounds = subject.spec.box && subject;
  // This step balances the error of a central difference with the rounding of x, which a shift makes coarse.
  const coarseness = largestOf(n, (i) => Math.max(Math.abs(x[i]) / length.at(i), 1));
  const step = exp(log(Number.EPSILON * coarseness) / 3);
  return (v, out) => {
    const longest = largestOf(n, (i) => Math.abs(v[i]) / length.at(i));
    centralDifference((point) => gradientAt(subject, point), x, v, step / longest, out, bounds);
  };
}

/** The Hessian in some of the variables, each measured so that its curvature is about 1. */
export interface ScaledHessian {
  multiply: Operator;
  /** What turns a scaled step into a step in x, and a gradient into a scaled one. It is 0 for the other variables. */
  scale: Float64Array;
}

export function scaledHessianAt(
  subject: Subject,
  x: Float64Array,
  sizes: { length: Compact; curvature: Compact },
  isMovable: (i: number) => boolean,
): ScaledHessian {
  const n = x.length;
  const { base } = subject.spec;
  // A product made from the user's matrix may be too large to form, and differences serve as well.
  const hasProducts = !isBaseFunction(base) || base.hessianVector !== undefined;
  const product: Operator = hasProducts
    ? (v, out) => subject.objective.derivative(Op.Product, x, v, out)
    : productByDifferences(subject, x, sizes.length);
  const scale = tabulate(n, (i) => (isMovable(i) ? 1 / Math.sqrt(sizes.curvature.at(i)) : 0));
  const step = new Float64Array(n);
  const multiply: Operator = (v, out) => {
    for (let i = 0; i < n; i++) step[i] = scale[i] * v[i];
    product(step, out);
    for (let i = 0; i < n; i++) out[i] = scale[i] === 0 ? 0 : scale[i] * out[i];
  };
  return { multiply, scale };
}

/** A fixed random vector in the variables that may move. */
export function randomIn({ scale }: ScaledHessian, name: string): Float64Array {
  const draw = stream(0, name);
  return scale.map((entry, i) => entry && draw(i) - 0.5);
}
