// Measures what rules.ts asks about a point. Some facts cost evaluations, so each is found only when it is read.
import { isBaseFunction } from '../spec/parse.js';
import type { Point, Reference } from './reference.js';
import type { Facts } from './rules.js';
import { isSaddle } from './saddle.js';
import type { Tolerances } from './types.js';

export interface Criteria extends Required<Tolerances> {
  /** Values that differ by less than this are one level, however exactly both are stationary. */
  sameLevel: number;
  /** Whether a point near xbar is solved once rounding hides the rest of its gap. */
  forgivesValueRounding: boolean;
}

/** Two values of f closer than this are one level at any tolerance. */
const LEAST_LEVEL = 1e-11;
/** A start that lies within this many lengths is near already: one that the user gave, and one that boxgen chose. */
const NEAR_GIVEN_START = 1e-3;
const NEAR_CHOSEN_START = 1e-8;
/** Real progress leaves these shares of the start's distance and gap, or more under looser tolerances. */
const DISTANCE_LEFT = 0.1;
const GAP_LEFT = 1e-3;
const DISTANCE_LEFT_PER_TOLERANCE = 100;
const GAP_LEFT_PER_TOLERANCE = 1000;

export class PointFacts implements Facts {
  private readonly point: Point;
  private readonly reference: Reference;
  private readonly criteria: Criteria;
  private isStationary: boolean | undefined;

  constructor(point: Point, reference: Reference, criteria: Criteria) {
    this.point = point;
    this.reference = reference;
    this.criteria = criteria;
  }

  get feasible(): boolean {
    return this.point.feasible;
  }

  get finite(): boolean {
    return Number.isFinite(this.point.gap);
  }

  get atXbar(): boolean {
    return this.point.scaledDistance === 0;
  }

  get near(): boolean {
    const { scaledDistance } = this.point;
    const { distance } = this.criteria;
    if (!(scaledDistance <= distance)) return false;
    const share = Math.max(DISTANCE_LEFT, DISTANCE_LEFT_PER_TOLERANCE * distance);
    return this.startsNear || scaledDistance <= share * this.reference.start.scaledDistance;
  }

  get asGood(): boolean {
    const { known } = this.reference;
    const { value } = this.criteria;
    const gap = Math.abs(this.point.gap);
    if (known.uniqueAndNonsingular || gap > value * this.valueSize) return false;
    const share = Math.max(GAP_LEFT, GAP_LEFT_PER_TOLERANCE * value);
    // A start with a value that is not finite leaves any finite one as progress.
    const stalled =
      gap + Number.EPSILON * Math.abs(known.value) >= share * Math.abs(this.reference.start.gap);
    return this.startsNear || !stalled || this.startsAtOtherMinimiser;
  }

  get smallGradient(): boolean {
    return this.point.scaledGradient <= this.criteria.gradient;
  }

  get stationary(): boolean {
    const { point, reference, criteria } = this;
    return (this.isStationary ??=
      this.smallGradient || reference.timesRounding(point, criteria.gradient) <= 1);
  }

  /** A solver that compares values of f cannot get further than this. */
  get gapIsRounding(): boolean {
    return this.criteria.forgivesValueRounding && this.reference.isRounding(this.point.gap);
  }

  /** A box may be so narrow that rounding hides the gradient before a point is near. No solver can do better then. */
  get atLimitOfBox(): boolean {
    const { point, reference } = this;
    if (!reference.yardstick.narrow || !(reference.timesRounding(point, 0) <= 1)) return false;
    const cameNearer = point.scaledDistance <= DISTANCE_LEFT * reference.start.scaledDistance;
    return cameNearer || DISTANCE_LEFT * reference.timesRounding(reference.start, 0) > 1;
  }

  get otherLevel(): boolean {
    const { gap, explainedGap } = this.point;
    return !this.reference.known.convex && Math.abs(gap) > 2 * explainedGap + this.sameLevel;
  }

  get lower(): boolean {
    const { gap, gainOutside } = this.point;
    return !this.reference.known.convex && -gap > 2 * gainOutside + this.sameLevel;
  }

  get wayDown(): boolean {
    const { x, value, gradient, scaledGradient } = this.point;
    const { objective, spec } = this.reference.known;
    // A product made from the user's matrix may be too large to form, and differences serve as well.
    const hasProducts = !isBaseFunction(spec.base) || spec.base.hessianVector !== undefined;
    const point = { x: Float64Array.from(x), value, gradient, inexactness: scaledGradient };
    return isSaddle(objective, point, this.reference.yardstick, hasProducts);
  }

  private get valueSize(): number {
    return Math.max(this.reference.yardstick.valueUnit, Math.abs(this.reference.known.value));
  }

  private get sameLevel(): number {
    return Math.max(LEAST_LEVEL, this.criteria.sameLevel) * this.valueSize;
  }

  private get startsNear(): boolean {
    const { known, start } = this.reference;
    const near = typeof known.spec.start === 'string' ? NEAR_CHOSEN_START : NEAR_GIVEN_START;
    return start.scaledDistance <= near;
  }

  /** In a narrow box all values may be equal to rounding, and then say nothing of the start. */
  private get startsAtOtherMinimiser(): boolean {
    const { reference } = this;
    const { start } = reference;
    if (reference.yardstick.narrow) return false;
    return Math.abs(start.gap) <= reference.rounding.value && reference.timesRounding(start, 0) <= 1;
  }
}
