// The direction from xbar in which f rises least. A small gradient says little about a distance along it.
import { conjugateGradients, unchanged } from '../../linear-algebra/conjugate-gradients.js';
import { dot } from '../../linear-algebra/dense.js';
import { type Compact, largestOf } from '../../support/compact.js';
import { stream } from '../../support/random.js';
import { tabulate } from '../../support/vectors.js';
import { scaledHessianAt } from './hessian.js';
import { widthOf, type Subject } from './subject.js';
import type { Units } from './units.js';

/** The search takes up to about n products, so it is made up to this n only. */
export const LARGEST_SEARCHED = 10_000;
/** Of the squared residual. A flat direction may hold only a few of the variables, and so a small share of it. */
const REDUCTION = 1e-8;
/** Rounding delays conjugate gradients on a small problem that is ill-conditioned. */
const SPARE_ITERATIONS = 50;

interface Descent {
  step: Float64Array;
  /** Its longest entry, in lengths. It is infinite where the Hessian is singular. */
  lengths: number;
  /** The step times its gradient. */
  work: number;
}

/** Sizes for the entries of a gradient, and the Hessian's scales. */
interface Setting {
  subject: Subject;
  units: Units;
  curvature: Compact;
  slopeOf: (i: number) => number;
}

/** The longest step from xbar in these variables whose gradient has entries of the given sizes. */
function longestStepIn(
  { subject, units, curvature, slopeOf }: Setting,
  isMovable: (i: number) => boolean,
): Descent {
  const { n } = subject.spec;
  const { multiply, scale } = scaledHessianAt(
    subject,
    subject.xbar,
    { length: units.wideUnit, curvature },
    isMovable,
  );
  const slopes = tabulate(n, (i) => scale[i] && scale[i] * slopeOf(i));
  const stop = { reduction: REDUCTION, iterations: n + SPARE_ITERATIONS };

  // A random gradient has a share of every direction, and the signs of its step are the one that favours the flattest.
  const draw = stream(0, 'valley');
  const random = slopes.map((entry, i) => entry * (draw(i) - 0.5));
  const signs = conjugateGradients(multiply, unchanged, random, stop).x.map(Math.sign);
  const gradient = slopes.map((entry, i) => entry * (signs[i] || 1));
  const { x: step, bending } = conjugateGradients(multiply, unchanged, gradient, stop);
  if (bending) return { step: bending, lengths: Infinity, work: 0 };
  const lengths = largestOf(n, (i) => (Math.abs(step[i]) * scale[i]) / units.length.at(i));
  return { step, lengths, work: dot(step, gradient) };
}

/** A variable on a degenerate bound can take part only if the step, or its opposite, leads it into the box. */
function longestStep(setting: Setting): Descent {
  const { subject } = setting;
  const { side } = subject;
  const multipliers = subject.multipliers();
  const isMovable = (i: number): boolean => multipliers[i] === 0 && widthOf(subject, i) > 0;
  const first = longestStepIn(setting, isMovable);
  const way = first.step.reduce((inward, entry, i) => inward + side[i] * entry, 0) < 0 ? -1 : 1;
  const leavesBox = (i: number): boolean => way * side[i] * first.step[i] < 0;
  if (!side.some((_, i) => leavesBox(i))) return first;
  return longestStepIn(setting, (i) => isMovable(i) && !leavesBox(i));
}

/** The least max norm of the gradient, to first order, at a point that is one length from xbar. */
export const valleySlope = (subject: Subject, units: Units, curvature: Compact): number =>
  1 / longestStep({ subject, units, curvature, slopeOf: () => 1 }).lengths;

/** The least f - f*, to second order, at such a point. */
export function valleyRise(subject: Subject, units: Units, curvature: Compact): number {
  const slopeOf = (i: number): number => curvature.at(i) * units.length.at(i);
  const { lengths, work } = longestStep({ subject, units, curvature, slopeOf });
  return lengths > 0 ? work / (2 * lengths * lengths) : Infinity;
}
