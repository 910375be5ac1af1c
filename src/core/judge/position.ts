// Where a point lies: in the box or not, and on which bounds. A benchmark asks this at every evaluation.
import type { Box } from '../constraints/types.js';
import { Compact } from '../support/compact.js';
import type { ReadonlyVector } from '../support/vectors.js';
import { Role } from '../wasm/boundary.js';
import { runPass, type Results } from '../wasm/pass.js';
import { twoUlps } from './survey/rounding-at-xbar.js';
import type { Subject } from './survey/subject.js';
import type { Survey } from './survey/survey.js';
import type { AllTolerances } from './tolerances.js';
import type { ActiveSetReport } from './types.js';

export interface Margins extends Box {
  /** The side of each variable, times Role.Binding if its multiplier is above 0; or else Role.Fixed. */
  roles: Int8Array;
  /** How far outside its bounds a variable may lie. */
  slack: Compact;
  /** How near to a bound it counts as on it. */
  onBound: Compact;
}

export interface Position {
  feasible: boolean;
  activeSet: ActiveSetReport;
}

/** However loose the tolerance, being on a bound is limited to this share of the way from xbar to its nearest inactive bound. */
const SHARE_OF_GAP = 1e-3;

/** @param roles zeros, in the memory of the other arrays if that can be */
export function rolesOf(subject: Subject, roles: Int8Array): Int8Array {
  const { side, lower, upper } = subject;
  const multipliers = subject.multipliers();
  for (let i = 0; i < side.length; i++) {
    const strength = multipliers[i] > 0 ? Role.Binding : 1;
    roles[i] = lower[i] === upper[i] ? Role.Fixed : strength * side[i];
  }
  return roles;
}

/** A bound that is active or absent counts as far away, but not infinitely. */
const inactiveGap = (gap: number): number => Math.min(gap || Infinity, Number.MAX_VALUE);

/** A tolerance of 0 means exactly, and so forgives no rounding. */
export function marginsOf(survey: Survey, roles: Int8Array, { feasibility, active }: AllTolerances): Margins {
  const { lower, upper, xbar } = survey.subject;
  const slack = new Compact(xbar.length, survey.allocate);
  const onBound = new Compact(xbar.length, survey.allocate);
  for (let i = 0; i < xbar.length; i++) {
    const unit = survey.units.boundUnit.at(i);
    const ulps = twoUlps(xbar[i]);
    // A margin stops short of xbar, which so is never on a bound that is inactive there.
    const gap = Math.min(inactiveGap(xbar[i] - lower[i]), inactiveGap(upper[i] - xbar[i]));
    slack.set(i, feasibility && Math.max(feasibility * unit, ulps));
    onBound.set(i, active && Math.max(Math.min(active * unit, SHARE_OF_GAP * gap), Math.min(ulps, gap / 4)));
  }
  return { lower, upper, roles, slack, onBound };
}

/** Exactly, forgiving nothing. */
export const isInside = (x: ReadonlyVector, { lower, upper }: Box): boolean =>
  runPass('countInsidePass', [x, lower, upper]).total === x.length;

export const isWithinSlack = (x: ReadonlyVector, { lower, upper }: Box, slack: Compact): boolean =>
  runPass('countInfeasiblePass', [x, lower, upper, slack.operand]).total === 0;

export const activeSetFrom = ({
  missed,
  missedDegenerate,
  spurious,
}: Results<'locatePass'>): ActiveSetReport => ({
  identified: missed + spurious === 0,
  missed,
  missedDegenerate,
  spurious,
});

/** Whether x is in the box, and how the bounds that it is on, or beyond, compare with those active at xbar. */
export function locate(x: ReadonlyVector, margins: Margins): Position {
  const { lower, upper, onBound, roles } = margins;
  const found = runPass('locatePass', [x, lower, upper, onBound.operand, roles]);
  const activeSet = activeSetFrom(found);
  return { activeSet, feasible: found.outside === 0 || isWithinSlack(x, margins, margins.slack) };
}
