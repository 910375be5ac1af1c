// The record that decides whether a point is solved. It is worked out once for a problem and its tolerances.
// verdict.ts compares a point with it, asked.ts and widened.ts derive from it, and an exported `check` prints it.
import { isChosenStart, warpOf } from '../spec/parse.js';
import { Compact } from '../support/compact.js';
import { grainOf, roundingOfValue, twoUlps } from './survey/rounding-at-xbar.js';
import { widthOf } from './survey/subject.js';
import type { Survey } from './survey/survey.js';
import { hasStatedUnits } from './survey/units.js';
import { DEFAULT_TOLERANCES, loosensValue, type AllTolerances } from './tolerances.js';

/** What makes a point stationary. */
export interface StationaryLimits {
  /** A variable is settled if its entry of the gradient is at most this, */
  slope: Compact;
  /** or if the bound towards which f falls is at most this far away. */
  reach: Compact;
  /** Turns an entry of the gradient into a step. */
  curvature: Compact;
  /** A variable is near if it is at most this far from xbar. */
  radius: Compact;
  /** Steps within `radius` are forgiven if they would lower f by at most this, since its rounding hides that. */
  hiddenFall: number;
}

export interface Limits extends StationaryLimits {
  /** A point that is not near may have this excess, besides what its steps would gain. */
  readonly goodExcess: number;
  /** Its slopes must also put a minimiser within this many radii. It is infinite where that is not asked. */
  radii: number;
  /** A point is on xbar's level if its excess is at most `level`, plus `leverage` times what its gradient explains. */
  level: number;
  leverage: number;
  /** An excess of at most this counts as none, */
  rounding: number;
  /** unless that could hide more than `goodExcess`. The excess of a point that is not near is then integrated. */
  isBlind: boolean;
  /** An integrated excess of at most this counts as none. */
  integralRounding: number;
  /** A point this far below f*, beyond what its steps would gain, shows that xbar is wrong. Infinite unless xbar is said to be global. */
  refuting: number;
}

/** A limit that nothing meets. */
export const NEVER = -Infinity;

/** Two values of f that are closer than this many units are one level at any tolerance. */
const LEAST_LEVEL = 1e-11;
/** A quartic's slopes put its minimiser four times too close, and it must be allowed to lie beyond the radius. */
const RADII = 5;
/** Progress leaves these shares of the start's distance and excess, or more under looser tolerances. */
const DISTANCE_LEFT = 0.1;
const EXCESS_LEFT = 1e-3;
/** No progress is asked from a start within this many lengths: one that the user gave, and one that boxgen chose. */
const CLOSE_GIVEN_START = 1e-6;
const CLOSE_CHOSEN_START = 1e-8;

const startsClose = ({ subject, start }: Survey): boolean =>
  start.distance <= (isChosenStart(subject.spec.start) ? CLOSE_CHOSEN_START : CLOSE_GIVEN_START);

/** In lengths. */
function nearWithin(survey: Survey, { distance }: AllTolerances): number {
  if (startsClose(survey)) return distance;
  const left = DISTANCE_LEFT * Math.max(distance / DEFAULT_TOLERANCES.distance, 1);
  return Math.min(distance, left * survey.start.distance);
}

function levelOf({ subject, units }: Survey, tolerances: AllTolerances): number {
  if (subject.oneLevel) return Infinity;
  // The default `value` would hide a well that is only slightly higher, so only a looser one merges levels.
  return units.value * (loosensValue(tolerances) ? tolerances.value : LEAST_LEVEL);
}

/** What the tolerances ask, before the rounding of f and of its gradient is measured and allowed for. */
export interface Demands extends Pick<Limits, 'level' | 'leverage'> {
  slope: Compact;
  reach: Compact;
  radius: Compact;
  /** The radius in lengths. */
  near: number;
}

export function demandsOf(survey: Survey, tolerances: AllTolerances): Demands {
  const { subject, units } = survey;
  const { xbar, errors } = subject;
  const { gradient } = tolerances;
  const multipliers = subject.multipliers();
  const near = nearWithin(survey, tolerances);
  const slope = new Compact(xbar.length);
  const [reach, radius] = [0, 1].map(() => new Compact(xbar.length, survey.allocate));
  for (let i = 0; i < xbar.length; i++) {
    const unit = units.unit.at(i);
    const ulps = twoUlps(xbar[i]);
    slope.set(i, gradient * units.stiffness.at(i) * unit);
    // However close the bound, the way to it must not be worth more than the tolerance.
    reach.set(i, Math.max(gradient * Math.min(unit, units.value / multipliers[i]), ulps));
    // The true solution is near, and so is a point that has as many digits as xbar.
    radius.set(i, Math.max(near * units.length.at(i), errors ? 2 * errors[i] : 0, ulps));
  }
  // A warp multiplies each entry of the base's gradient by as little as 1 - w.
  const leverage = 2 / (1 - warpOf(subject.spec));
  return { slope, reach, radius, near, level: levelOf(survey, tolerances), leverage };
}

/** The tolerance `value`, or less where that would be no progress. A solver can get near a strict and only minimiser, and so must. */
export function largestGoodExcess(survey: Survey, { value }: AllTolerances): number {
  const { subject, units } = survey;
  if (subject.isUnique && subject.isNonsingular) return NEVER;
  const ofValue = value * units.value;
  const left = EXCESS_LEFT * Math.max(value / DEFAULT_TOLERANCES.value, 1);
  const startsHigh =
    left * survey.start.excess >= ofValue && survey.start.excess > roundingOfValue(subject.value);
  return startsHigh || startsClose(survey) ? ofValue : Math.min(ofValue, left * survey.startExcess);
}

/** A measured unit of f says nothing of a fit's valleys, along which a small excess can go with a wrong answer. */
const mindsValleys = ({ subject }: Survey, tolerances: AllTolerances): boolean =>
  !hasStatedUnits(subject.spec) && !loosensValue(tolerances);

export const hasStrictValley = (survey: Survey, tolerances: AllTolerances): boolean =>
  survey.subject.isNonsingular && mindsValleys(survey, tolerances);

/** The gradient is taken this far inside the bounds, where f may have a kink on them. */
export function insetOf({ subject, units }: Survey): Compact {
  if (!subject.mayHaveKinks) return Compact.uniform(subject.spec.n, 0);
  return Compact.from(subject.spec.n, (i) => Math.min(grainOf(subject, units, i), widthOf(subject, i) / 2));
}

export function limitsOf(survey: Survey, tolerances: AllTolerances, demands: Demands): Limits {
  const { subject, gradientRounding, curvature } = survey;
  const { n } = subject.spec;
  const demanded = demands.slope;
  const slope = new Compact(n, survey.allocate);
  for (let i = 0; i < n; i++) slope.set(i, Math.max(demanded.at(i), gradientRounding[i]));
  const rounding = survey.roundingAt(subject.value);
  const largestExcess = largestGoodExcess(survey, tolerances);
  const isBlind = largestExcess !== NEVER && rounding > largestExcess;
  return {
    slope,
    reach: demands.reach,
    curvature,
    radius: demands.radius,
    hiddenFall: hiddenFallOf(rounding, tolerances),
    /** Around a strict xbar, only another minimiser is as good: no point of xbar's own valley that is not near. */
    get goodExcess(): number {
      if (!hasStrictValley(survey, tolerances) || isBlind || largestExcess === NEVER) return largestExcess;
      return Math.min(largestExcess, tolerances.distance * tolerances.distance * survey.valleyRise);
    },
    radii: mindsValleys(survey, tolerances) ? RADII : Infinity,
    level: Math.max(demands.level, isBlind ? largestExcess : 0),
    leverage: demands.leverage,
    refuting: subject.isGlobal ? rounding : Infinity,
    rounding,
    isBlind,
    integralRounding: Math.min(LEAST_LEVEL * survey.units.value, largestExcess),
  };
}

/** A step gains half of what its slope promises. Who tightens `gradient` wants more than values of f can show. */
export const hiddenFallOf = (rounding: number, { gradient }: AllTolerances): number =>
  gradient >= DEFAULT_TOLERANCES.gradient ? 2 * rounding : NEVER;
