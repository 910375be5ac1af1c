// A verdict in words. verdict.ts decides the reason, and this only names the variables and numbers behind it. All
// numbers are plain ones, as a solver sees them.
// Clients in C and Fortran take these sentences out of JSON as they are, so they hold no quotes or backslashes.
import { brief, briefApart } from '../../support/wording.js';
import { limitsAt } from '../elsewhere/local-limits.js';
import type { StationaryLimits } from '../limits.js';
import { compare, type Point } from '../measure.js';
import type { Standard } from '../standard.js';
import { hasStatedUnits } from '../survey/units.js';
import type { Reason } from '../types.js';
import type { Finding } from '../verdict.js';
import { farVariables, outsideBox, patternIn, worstOf } from './patterns.js';
import { Variables } from './variables.js';

export const NOTHING_WRONG = 'The point is solved.';

/** The limits that a point has missed: those at xbar, or else those from its own curvature. */
function missedLimits({ point, subject, standard }: Variables): StationaryLimits {
  return compare(point, subject, standard.limits).isStationary ? limitsAt(point, standard) : standard.limits;
}

function largeGradient(i: number, limits: StationaryLimits, variables: Variables): string {
  if (Number.isNaN(variables.slope(i))) return `The gradient is NaN at x[${i}].`;
  const { slope, reach } = limits;
  const belongsOnBound = variables.hasMissedBound(i) && variables.room(i) === variables.distance(i);
  if (!belongsOnBound && !(variables.room(i) <= variables.radius(i))) {
    const name = variables.slope(i) <= variables.room(i) ? 'projected gradient' : 'gradient';
    const [size, needed] = briefApart(variables.slope(i), slope.at(i));
    return `The ${name} is ${size} at x[${i}], and ${needed} is needed.`;
  }
  const [room, needed] = briefApart(variables.room(i), reach.at(i));
  return `A gradient of ${brief(variables.slope(i))} pushes x[${i}] towards a bound that is ${room} away, where a distance of ${needed} is needed.`;
}

function notStationary(variables: Variables): string[] {
  const limits = missedLimits(variables);
  const missOf = (i: number): number => variables.miss(i, limits);
  const moving = variables.where((i) => missOf(i) > 1);
  if (moving.length === 0) return flatPlace(variables);
  const stuck = moving.filter((i) => variables.isStuck(i));
  const worst = worstOf(stuck.length > 0 ? stuck : moving, missOf);
  return [patternIn(moving, missOf, variables), largeGradient(worst, limits, variables)];
}

/** ", and f is 0.3 above f*". Empty if the rounding of f leaves the sign in doubt. */
function level({ point, standard }: Variables): string {
  if (!(Math.abs(point.excess) > standard.limits.rounding)) return '';
  return `, and f is ${brief(Math.abs(point.excess))} ${point.excess > 0 ? 'above' : 'below'} f*`;
}

function smallGradient(variables: Variables): string {
  const { point, standard } = variables;
  const norm = point.projectedGradientNorm;
  const isPlain = hasStatedUnits(variables.subject.spec) && norm <= standard.tolerances.gradient;
  if (isPlain) return 'The projected gradient meets the tolerance';
  const opening = `The projected gradient of ${brief(norm)}`;
  const isSettled = variables.where((i) => variables.miss(i, standard.limits) > 1).length === 0;
  if (!isSettled) return `${opening} is small beside the curvature and the rounding there`;
  return `${opening} is within its limit in the units of this problem, which for f is ${brief(standard.survey.units.value)}`;
}

/** For a point that is stationary, and at no other level, but too far away. */
function flatPlace(variables: Variables): string[] {
  const place = variables.isAtStart ? 'is still the start' : 'is not at the solution';
  return [`${smallGradient(variables)}, but the point ${place}${level(variables)}.`, farVariables(variables)];
}

function lowerValue(variables: Variables, { status }: Finding): string[] {
  const { point, standard } = variables;
  const isSeen = -point.excess > standard.limits.rounding;
  const below = isSeen ? `f is ${brief(-point.excess)} below f*` : 'f is below f*, by less than its rounding';
  if (status === 'solved') {
    const fault = 'That is a fault of boxgen or of a declared guarantee, and not of the solver.';
    return [`${below}, although the known solution was said to be the global minimiser.`, fault];
  }
  const lower = `${below}, so the known solution is not the global minimiser.`;
  return [lower, status === 'not-stationary' ? notStationary(variables)[1] : `${smallGradient(variables)}.`];
}

const otherPoint =
  (what: string) =>
  (variables: Variables): string[] => [`The point ${what}${level(variables)}.`, farVariables(variables)];

const SENTENCES: Record<Reason, (variables: Variables, finding: Finding) => string[]> = {
  bounds: (variables) => [outsideBox(variables)],
  'not-finite': (variables) => [`f is ${variables.point.value} at the point.`, farVariables(variables)],
  gradient: notStationary,
  distance: flatPlace,
  'lower-value': lowerValue,
  saddle: otherPoint('is a saddle or a maximum'),
  'local-minimiser': otherPoint('appears to be another local minimiser'),
  undecided: otherPoint('is another stationary point, of unknown kind'),
};

export function explanationOf(finding: Finding, point: Point, standard: Standard): string {
  if (finding.reason === null) return NOTHING_WRONG;
  return SENTENCES[finding.reason](new Variables(point, standard), finding).filter(Boolean).join(' ');
}
