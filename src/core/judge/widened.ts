// The limits of a hunt. They are far wider than those of `verify`, since a false accusation is worse than a miss.
// A solver knows only plain numbers, so each limit is at least what its tolerance would be in those.
import { Compact } from '../support/compact.js';
import { NEVER, type Limits, type StationaryLimits } from './limits.js';
import { compare } from './measure.js';
import { isWithinSlack, type Margins } from './position.js';
import type { Standard } from './standard.js';
import { withinBounds } from './survey/subject.js';
import { findingOn } from './verdict.js';

type WideLimits = StationaryLimits & Pick<Limits, 'goodExcess'> & Pick<Margins, 'slack'>;

/** Solvers widen the box by design, Ipopt by 1e-8. */
const FEASIBILITY_MARGIN = 1000;
/** A solver's own test of f or of the step may stop it at this many times `gradient`. */
const GRADIENT_MARGIN = 100;
/** The margin ends here, since a tolerance that is loose already would otherwise excuse any point. */
const LARGEST_EXCUSED_GRADIENT = 1e-3;

function widened({ survey, margins, limits, tolerances }: Standard): WideLimits {
  const { subject, units } = survey;
  const { xbar, value } = subject;
  const { gradient, distance, feasibility } = tolerances;
  const margin = Math.min(Math.max(LARGEST_EXCUSED_GRADIENT / gradient, 1), GRADIENT_MARGIN);
  const wider = (limit: Compact, factor: number, least: (i: number) => number): Compact =>
    Compact.from(xbar.length, (i) => factor * Math.max(limit.at(i), least(i)));
  const sizeOf = (i: number, unit: number): number => Math.max(unit, Math.abs(xbar[i]));
  return {
    slack: wider(margins.slack, FEASIBILITY_MARGIN, (i) => feasibility * sizeOf(i, 1)),
    slope: wider(limits.slope, margin, () => gradient),
    reach: wider(limits.reach, margin, () => gradient),
    curvature: limits.curvature,
    radius: wider(limits.radius, 1, (i) => distance * sizeOf(i, units.wideUnit.at(i))),
    hiddenFall: NEVER,
    goodExcess: tolerances.value * Math.max(1, units.value, Math.abs(value)),
  };
}

export class WideStandard {
  readonly limits: WideLimits;
  private readonly standard: Standard;

  constructor(standard: Standard) {
    this.standard = standard;
    this.limits = widened(standard);
  }

  isOutside(x: Float64Array): boolean {
    return !isWithinSlack(x, this.standard.margins, this.limits.slack);
  }

  /** Whether the nearest point of the box fails every test on which a solver may stop: of the gradient, the distance and f. */
  isWrong(given: Float64Array): boolean {
    const { standard, limits } = this;
    const { subject } = standard.survey;
    const { xbar } = subject;
    const x = given.map((entry, i) => withinBounds(subject, i, entry));
    const point = standard.pointAt(x);
    if (findingOn(point, standard).status === 'solved' || compare(point, subject, limits).isStationary)
      return false;

    // Near variables must not add to the excess, as those with a large multiplier would. Nor may moving them add to it.
    const onlyFar = x.map((at, i) => (Math.abs(at - xbar[i]) <= limits.radius.at(i) ? xbar[i] : at));
    return !(Math.min(point.excess, this.excessAt(onlyFar)) <= limits.goodExcess);
  }

  /** The excess of a point that is only just near. */
  excessNearby(): number {
    const { subject } = this.standard.survey;
    const inward = (at: number, i: number): number =>
      (at === subject.upper[i] ? -1 : 1) * this.limits.radius.at(i);
    return this.excessAt(subject.xbar.map((at, i) => withinBounds(subject, i, at + inward(at, i))));
  }

  private excessAt(x: Float64Array): number {
    const { objective, value } = this.standard.survey.subject;
    return objective.value(x) - value;
  }
}
