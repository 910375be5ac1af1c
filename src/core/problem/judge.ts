// The rule by which a point is judged against the known solution. docs/api.md states it.
import type { Constraints } from '../constraints/types.js';
import { isBaseFunction } from '../spec/parse.js';
import type { CompleteSpec, Guarantee } from '../spec/types.js';
import type { ReadonlyVector } from '../support/vectors.js';
import type { Evaluator } from '../wasm/evaluator.js';
import { Op } from '../wasm/exports.js';
import type { Objective } from './objective.js';
import {
  marginsOf,
  measure,
  timesRounding,
  yardstickFrom,
  type Margins,
  type Measures,
  type Yardstick,
} from './passes.js';
import { roundingAtSolution, type Rounding } from './rounding.js';
import { isSaddle } from './saddle.js';
import { scaleOf } from './scale.js';
import type { Tolerances, Verdict } from './types.js';

/** All that is known of a problem. None of its arrays is ever handed out. */
export interface KnownProblem extends Constraints {
  spec: CompleteSpec;
  objective: Objective;
  xbar: Float64Array;
  /** Projected on the box. Made anew when it is needed, since the user may write into x0. */
  start: () => Float64Array;
  value: number;
  residual: number;
  guarantee: Guarantee;
  /** Whether f is convex on the box, and so has no stationary points but its global minimisers. */
  convex: boolean;
  /** Whether xbar is the only minimiser and f rises quadratically around it, so that a solver can get near it. */
  uniqueAndNonsingular: boolean;
}

export type SpareRoom = Pick<Evaluator, 'spareVector' | 'spareBytes'>;

export interface Criteria extends Required<Tolerances> {
  /** Values that differ by less than this, relative to f*, are one level however exactly both are stationary. */
  sameLevel: number;
}

/** Two values of f closer than this, relative to f*, are the same to rounding. */
const VALUE_ROUNDING = 1e-11;
/** A start that lies within this many lengths is near already: one that the user gave, and one that boxgen chose. */
const NEAR_GIVEN_START = 1e-3;
const NEAR_CHOSEN_START = 1e-8;
/** Real progress leaves these shares of the start's distance and gap, or more under looser tolerances. */
const DISTANCE_LEFT = 0.1;
const GAP_LEFT = 1e-3;
const DISTANCE_LEFT_PER_TOLERANCE = 100;
const GAP_LEFT_PER_TOLERANCE = 1000;

const EXACTLY: Margins = { feasibility: 0, onBound: 0 };

interface Point extends Measures {
  x: ReadonlyVector;
  gradient: Float64Array;
  value: number;
  gap: number;
}

type Finding = Pick<Verdict, 'status' | 'reason'>;

export class Judge {
  readonly yardstick: Yardstick;
  private readonly known: KnownProblem;
  /** For the gradient of the point that is being judged. */
  private readonly gradient: Float64Array;
  /** What a gap is compared with. */
  private readonly valueSize: number;
  private measuredStart: Point | undefined;
  private latest: { criteria: Criteria; margins: Margins } | undefined;
  private measuredRounding: Rounding | undefined;

  constructor(known: KnownProblem, room: SpareRoom) {
    this.known = known;
    this.gradient = room.spareVector();
    const scale = scaleOf({ ...known, gradientAt: this.gradientAt }, room.spareVector());
    this.yardstick = yardstickFrom(known, scale, room.spareBytes());
    this.valueSize = Math.max(this.yardstick.valueUnit, Math.abs(known.value));
  }

  verdictOn(x: ReadonlyVector, criteria: Criteria): Verdict {
    const point = this.pointAt(x, this.gradient, this.marginsFor(criteria));
    const { value, gap, projectedGradientNorm, distance, infeasibility, feasible, activeSet } = point;
    const { status, reason }: Finding = feasible
      ? this.findingOn(point, criteria)
      : { status: 'infeasible', reason: 'bounds' };
    return {
      status,
      reason,
      value,
      projectedGradientNorm,
      valueGap: gap,
      distance,
      infeasibility,
      activeSet,
    };
  }

  private findingOn(point: Point, criteria: Criteria): Finding {
    if (!Number.isFinite(point.gap)) return { status: 'not-stationary', reason: 'not-finite' };
    const withinTwoUlps = point.scaledDistance === 0;
    if (withinTwoUlps) return { status: 'solved', reason: null };

    const { convex } = this.known;
    const sameLevel = Math.max(VALUE_ROUNDING, criteria.sameLevel) * this.valueSize;
    const atOtherLevel = !convex && Math.abs(point.gap) > 2 * point.explainedGap + sameLevel;
    const below = !convex && -point.gap > 2 * point.gainOutside + sameLevel;
    const arrived = !atOtherLevel && this.hasArrived(point, criteria);
    // Measuring the rounding takes several gradients, so it is done only where it can change the status.
    const stationary =
      point.scaledGradient <= criteria.gradient ||
      ((arrived || atOtherLevel) && this.timesRounding(point, criteria.gradient) <= 1);

    if (stationary && arrived) return { status: 'solved', reason: null };
    if (stationary && atOtherLevel)
      return { status: 'other-stationary-point', reason: below ? 'lower-value' : this.kindOf(point) };
    if (below) return { status: 'not-stationary', reason: 'lower-value' };
    return { status: 'not-stationary', reason: stationary ? 'distance' : 'gradient' };
  }

  private hasArrived(point: Point, criteria: Criteria): boolean {
    return this.isNear(point, criteria) || this.isAsGood(point, criteria) || this.isAtLimitOfPrecision(point);
  }

  private isNear({ scaledDistance }: Point, { distance }: Criteria): boolean {
    if (!(scaledDistance <= distance)) return false;
    const share = Math.max(DISTANCE_LEFT, DISTANCE_LEFT_PER_TOLERANCE * distance);
    return this.startsNear || scaledDistance <= share * this.start.scaledDistance;
  }

  private isAsGood({ gap }: Point, { value }: Criteria): boolean {
    if (this.known.uniqueAndNonsingular || Math.abs(gap) > value * this.valueSize) return false;
    const share = Math.max(GAP_LEFT, GAP_LEFT_PER_TOLERANCE * value);
    // A start with a value that is not finite leaves any finite one as progress.
    const stalled =
      Math.abs(gap) + Number.EPSILON * Math.abs(this.known.value) >= share * Math.abs(this.start.gap);
    return this.startsNear || !stalled || this.startsAtOtherMinimiser();
  }

  /** In a narrow box all values may be equal to rounding, and then say nothing of the start. */
  private startsAtOtherMinimiser(): boolean {
    const { start } = this;
    return (
      !this.yardstick.narrow &&
      Math.abs(start.gap) <= this.rounding.value &&
      this.timesRounding(start, 0) <= 1
    );
  }

  /** A box may be so narrow that rounding hides the gradient before a point is near. No solver can do better then. */
  private isAtLimitOfPrecision(point: Point): boolean {
    if (!this.yardstick.narrow || !(this.timesRounding(point, 0) <= 1)) return false;
    const cameNearer = point.scaledDistance <= DISTANCE_LEFT * this.start.scaledDistance;
    return cameNearer || DISTANCE_LEFT * this.timesRounding(this.start, 0) > 1;
  }

  private kindOf({ x, value, gradient, scaledGradient }: Point): 'saddle' | 'local-minimiser' {
    const { objective, spec } = this.known;
    // A product made from the user's matrix may be too large to form, and differences serve as well.
    const hasProducts = !isBaseFunction(spec.base) || spec.base.hessianVector !== undefined;
    const point = { x: Float64Array.from(x), value, gradient, inexactness: scaledGradient };
    return isSaddle(objective, point, this.yardstick, hasProducts) ? 'saddle' : 'local-minimiser';
  }

  private marginsFor(criteria: Criteria): Margins {
    const earlier = this.latest?.criteria;
    if (earlier?.feasibility !== criteria.feasibility || earlier.active !== criteria.active)
      this.latest = { criteria, margins: marginsOf(this.yardstick, criteria) };
    return this.latest!.margins;
  }

  private get start(): Point {
    return (this.measuredStart ??= this.pointAt(
      this.known.start(),
      new Float64Array(this.gradient.length),
      EXACTLY,
    ));
  }

  private get startsNear(): boolean {
    const near = typeof this.known.spec.start === 'string' ? NEAR_CHOSEN_START : NEAR_GIVEN_START;
    return this.start.scaledDistance <= near;
  }

  private get rounding(): Rounding {
    return (this.measuredRounding ??= roundingAtSolution(this.yardstick, this.known.value, this.gradientAt));
  }

  private timesRounding({ x, gradient }: Point, tolerance: number): number {
    return timesRounding(x, gradient, this.yardstick, this.rounding.gradient, tolerance);
  }

  private pointAt(x: ReadonlyVector, gradient: Float64Array, margins: Margins): Point {
    const value = this.known.objective.valueAndDerivative(Op.Gradient, x, x, gradient);
    return {
      x,
      gradient,
      value,
      gap: value - this.known.value,
      ...measure(x, gradient, this.yardstick, margins),
    };
  }

  private readonly gradientAt = (x: Float64Array): Float64Array => {
    const gradient = new Float64Array(x.length);
    this.known.objective.derivative(Op.Gradient, x, x, gradient);
    return gradient;
  };
}
