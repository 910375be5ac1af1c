// Where a point lies: in the box or not, and on which bounds. A benchmark asks this at every evaluation.
import { FREE, type Box } from '../constraints/types.js';
import { compactly, entryOf, type Compact } from '../support/compact.js';
import type { ReadonlyVector } from '../support/vectors.js';
import { Role } from '../wasm/boundary.js';
import { runPass, type Results } from '../wasm/pass.js';
import { twoUlps } from './survey/rounding.js';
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
export function rolesOf({ side, beta, lower, upper }: Subject, roles: Int8Array): Int8Array {
  for (let i = 0; i < side.length; i++) {
    if (lower[i] === upper[i]) roles[i] = Role.Fixed;
    else if (side[i] !== FREE) roles[i] = beta(i) > 0 ? Role.Binding * side[i] : side[i];
  }
  return roles;
}

/** A tolerance of 0 means exactly, and so forgives no rounding. */
export function slackOf({ subject, units }: Survey, { feasibility }: AllTolerances): Compact {
  const { xbar } = subject;
  if (feasibility === 0) return 0;
  return compactly(xbar.length, (i) => Math.max(feasibility * entryOf(units.unit, i), twoUlps(xbar[i])));
}

export function onBoundOf({ subject, units }: Survey, { active }: AllTolerances): Compact {
  const { lower, upper, xbar } = subject;
  if (active === 0) return 0;
  // A bound that is active or absent counts as far away, but not infinitely.
  const inactive = (gap: number): number => Math.min(gap || Infinity, Number.MAX_VALUE);
  return compactly(xbar.length, (i) => {
    // A margin stops short of xbar, which so is never on a bound that is inactive there.
    const gap = Math.min(inactive(xbar[i] - lower[i]), inactive(upper[i] - xbar[i]));
    const margin = Math.min(active * entryOf(units.unit, i), SHARE_OF_GAP * gap);
    return Math.max(margin, Math.min(twoUlps(xbar[i]), gap / 4));
  });
}

/** Exactly, forgiving nothing. */
export const isInside = (x: ReadonlyVector, { lower, upper }: Box): boolean =>
  runPass('countInsidePass', [x, lower, upper]).total === x.length;

export const isWithinSlack = (x: ReadonlyVector, { lower, upper }: Box, slack: Compact): boolean =>
  runPass('countInfeasiblePass', [x, lower, upper, slack]).total === 0;

/** It may run another pass, after which `found` is lost. */
export function positionFrom(found: Results<'locatePass'>, x: ReadonlyVector, margins: Margins): Position {
  const { missed, missedDegenerate, spurious, outside } = found;
  return {
    feasible: outside === 0 || isWithinSlack(x, margins, margins.slack),
    activeSet: { identified: missed + spurious === 0, missed, missedDegenerate, spurious },
  };
}

/** Whether x is in the box, and how the bounds that it is on, or beyond, compare with those active at xbar. */
export function locate(x: ReadonlyVector, margins: Margins): Position {
  const { lower, upper, onBound, roles } = margins;
  return positionFrom(runPass('locatePass', [x, lower, upper, onBound, roles]), x, margins);
}
