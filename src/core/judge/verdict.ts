// Compares a point with the limits. docs/verdicts.md states this rule, and an exported `check` has its first half.
import { kindOfStationary, SHARE_OF_EXCESS } from './elsewhere/kind.js';
import { limitsAt } from './elsewhere/local-limits.js';
import type { Limits } from './limits.js';
import { compare, type Comparison, type Point } from './measure.js';
import type { Standard } from './standard.js';
import { FINE, integratedRise } from './survey/rise.js';
import type { Subject } from './survey/subject.js';
import type { Reason, Status } from './types.js';

export interface Finding {
  status: Status;
  reason: Reason | null;
}

const solved = (): Finding => ({ status: 'solved', reason: null });
const notStationary = (reason: Reason): Finding => ({ status: 'not-stationary', reason });
const otherStationaryPoint = (reason: Reason): Finding => ({ status: 'other-stationary-point', reason });

const isOnLevel = (
  excess: number,
  explainedExcess: number,
  { level, leverage }: Pick<Limits, 'level' | 'leverage'>,
): boolean => Math.abs(excess) <= level + leverage * explainedExcess;

/** f - f*, without the rounding of f. */
function trueExcess(point: Point, subject: Subject, limits: Limits, isNear: boolean): number {
  if (Math.abs(point.excess) > limits.rounding) return point.excess;
  if (!limits.isBlind || isNear) return 0;
  const integral = integratedRise(subject, subject.xbar, point.x, FINE);
  return Math.abs(integral) <= limits.integralRounding ? 0 : integral;
}

/** Dividing spares the product of an infinity and 0. */
const isAsGood = (excess: number, { fall, rise }: Comparison, { goodExcess, radii }: Limits): boolean =>
  Math.abs(excess) <= goodExcess + fall && excess / radii <= rise;

/** Most points are well within the limits or far beyond them, and need no comparison variable by variable. */
function plainFinding(point: Point, standard: Standard): Finding | undefined {
  const { demands, least } = standard;
  const { excess, distance, projectedGradientNorm: norm } = point;
  if (point.infeasibility > 0 || !isOnLevel(excess, point.fallTowardsXbar, demands)) return undefined;
  const isSettled = norm <= least.projectedGradient;
  if (isSettled && distance <= least.distance) return solved();
  const isMoving = !isSettled && norm > standard.largestProjectedGradient;
  return isMoving && excess > standard.limits.rounding ? notStationary('gradient') : undefined;
}

export function findingOn(point: Point, standard: Standard): Finding {
  if (!point.feasible) return { status: 'infeasible', reason: 'bounds' };
  if (!Number.isFinite(point.excess)) return notStationary('not-finite');
  const plain = point.distance === 0 ? solved() : plainFinding(point, standard);
  if (plain) return plain;

  const { survey, limits } = standard;
  const { subject } = survey;
  const comparison = compare(point, subject, limits);
  const { isNear, isStationary, fall } = comparison;
  // The excess can take many gradients, and says nothing more of a point that is on the only level and not stationary.
  const excess =
    !isStationary && subject.oneLevel ? point.excess : trueExcess(point, subject, limits, isNear);
  const onLevel = isOnLevel(excess, comparison.explainedExcess, limits);
  if (isStationary && onLevel && (isNear || isAsGood(excess, comparison, limits))) return solved();
  // That is the fault of the known solution, and must not count against the solver.
  if (-point.excess > limits.refuting + 2 * fall) return { status: 'solved', reason: 'lower-value' };

  const isLower = -excess > limits.level + 2 * fall;
  if (subject.oneLevel || (onLevel && !isLower)) return notStationary(isStationary ? 'distance' : 'gradient');
  const local = limitsAt(point, standard);
  const { isStationary: isAtRest, fall: fallThere } = compare(point, subject, local);
  if (isLower) return isAtRest ? otherStationaryPoint('lower-value') : notStationary('lower-value');
  if (!isAtRest) return notStationary('gradient');
  const isSliding = fallThere > Math.max(SHARE_OF_EXCESS * excess, local.hiddenFall);
  const kind = isSliding ? undefined : kindOfStationary(point, excess, standard);
  return kind ? otherStationaryPoint(kind) : notStationary('distance');
}
