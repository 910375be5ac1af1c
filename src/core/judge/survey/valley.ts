// The direction from xbar in which f rises least. A small gradient says little about a distance along it.
import { conjugateGradients } from '../../linear-algebra/conjugate-gradients.js';
import { dot } from '../../linear-algebra/dense.js';
import { type Compact, largestOf } from '../../support/compact.js';
import { stream } from '../../support/random.js';
import { tabulate } from '../../support/vectors.js';
import { scaledHessianAt, unchanged } from './hessian.js';
import { widthOf, type Subject } from './subject.js';
import type { Units } from './units.js';

/** The search takes up to about n products, so it is made up to this n only. */
export const LARGEST_SEARCHED = 10_000;
/** Of the squared residual. A flat direction may hold only a few of the variables, and so a small share of it. */
const REDUCTION = 1e-8;
/** Rounding delays conjugate gradients on a small problem that is ill-conditioned. */
const SPARE_ITERATIONS = 50;

interface Descent {
  /** The longest entry of the step, in lengths. It is infinite where the Hessian is singular. */
  lengths: number;
  /** The step times its gradient. */
  work: number;
}

/** The longest step from xbar whose gradient has entries of the given sizes. Undefined if no variable can move. */
function longestStep(
  subject: Subject,
  { length, wideUnit }: Units,
  curvature: Compact,
  slopeOf: (i: number) => number,
): Descent | undefined {
  const { n } = subject.spec;
  const isMovable = (i: number): boolean => subject.multipliers()[i] === 0 && widthOf(subject, i) > 0;
  const { multiply, scale } = scaledHessianAt(
    subject,
    subject.xbar,
    { length: wideUnit, curvature },
    isMovable,
  );
  const slopes = tabulate(n, (i) => scale[i] && scale[i] * slopeOf(i));
  const stop = { reduction: REDUCTION, iterations: n + SPARE_ITERATIONS };

  // A random gradient has a share of every direction, and the signs of its step are the one that favours the flattest.
  const draw = stream(0, 'valley');
  const random = slopes.map((entry, i) => entry * (draw(i) - 0.5));
  const signs = conjugateGradients(multiply, unchanged, random, stop).x.map(Math.sign);
  const gradient = slopes.map((entry, i) => entry * (signs[i] || 1));
  const { x: step, outcome } = conjugateGradients(multiply, unchanged, gradient, stop);
  if (outcome === 'not-definite') return { lengths: Infinity, work: 0 };
  const lengths = largestOf(n, (i) => (Math.abs(step[i]) * scale[i]) / length.at(i));
  return lengths > 0 ? { lengths, work: dot(step, gradient) } : undefined;
}

/** The least max norm of the gradient, to first order, at a point that is one length from xbar. */
export function valleySlope(subject: Subject, units: Units, curvature: Compact): number {
  const step = longestStep(subject, units, curvature, () => 1);
  return step ? 1 / step.lengths : Infinity;
}

/** The least f - f*, to second order, at such a point. */
export function valleyRise(subject: Subject, units: Units, curvature: Compact): number {
  const step = longestStep(subject, units, curvature, (i) => curvature.at(i) * units.length.at(i));
  return step ? step.work / (2 * step.lengths * step.lengths) : Infinity;
}
