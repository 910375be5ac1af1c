// A stationary point with the Hessian in the variables that are free to move from it.
import { largestOf } from '../../support/compact.js';
import type { Point } from '../measure.js';
import type { Standard } from '../standard.js';
import { scaledHessianAt, type ScaledHessian } from '../survey/hessian.js';
import type { Survey } from '../survey/survey.js';

/** Products times n, between the two limits on their number. */
const BUDGET = 2e7;
const FEWEST_PRODUCTS = 30;
const MOST_PRODUCTS = 500;

export class Surroundings {
  readonly point: Point;
  readonly survey: Survey;
  readonly mostProducts: number;
  /** The longest projected step, in units. */
  readonly step: number;
  /** In the variables that are off their bounds. */
  readonly inside: ScaledHessian;
  /** Also in those that rest on a bound with nothing pressing them there. */
  readonly unpressed: ScaledHessian;

  constructor(point: Point, { survey }: Standard) {
    const { subject, units, curvature } = survey;
    const { lower, upper } = subject;
    const { gradient } = point;
    const x = Float64Array.from(point.x);
    const n = x.length;
    const inUnits = (length: number, i: number): number => length / units.unit.at(i);
    const fullStep = (i: number): number => inUnits(Math.abs(gradient[i]) / units.stiffness.at(i), i);
    const roomDownhill = (i: number): number =>
      inUnits(gradient[i] > 0 ? x[i] - lower[i] : upper[i] - x[i], i);
    this.point = point;
    this.survey = survey;
    this.mostProducts = Math.min(Math.max(BUDGET / n, FEWEST_PRODUCTS), MOST_PRODUCTS);
    this.step = largestOf(n, (i) => Math.max(Math.min(fullStep(i), roomDownhill(i)), Number.EPSILON));

    const isInside = (i: number): boolean =>
      inUnits(Math.min(x[i] - lower[i], upper[i] - x[i]), i) > this.step;
    const isUnpressed = (i: number): boolean =>
      isInside(i) || (lower[i] < upper[i] && fullStep(i) <= this.step);
    const sizes = { length: units.wideUnit, curvature };
    this.inside = scaledHessianAt(subject, x, sizes, isInside);
    this.unpressed = scaledHessianAt(subject, x, sizes, isUnpressed);
  }
}
