// From what is true of a point to its verdict. facts.ts measures the point, and docs/api.md shows this table.
import type { Reason, Status } from './types.js';

export interface Facts {
  /** It lies in the box, within the tolerance `feasibility`. */
  feasible: boolean;
  /** f is finite there. */
  finite: boolean;
  /** It lies within two ulps of xbar. */
  atXbar: boolean;
  /** It lies within the tolerance `distance` of xbar, and has made progress. */
  near: boolean;
  /** Its gap is within the tolerance `value`, and has made progress. */
  asGood: boolean;
  /** Its projected gradient is within the tolerance `gradient`. */
  smallGradient: boolean;
  /** Each entry of its projected gradient is within that tolerance, or is all rounding. */
  stationary: boolean;
  /** Its gap is within the rounding of f, and the tolerance `gradient` is no tighter than its default. */
  gapIsRounding: boolean;
  /** The box is narrow, the gradient is all rounding, and it has made progress. */
  atLimitOfBox: boolean;
  /** Its gap is more than its remaining gradient explains. */
  otherLevel: boolean;
  /** f is below f*, and not for lying outside the box. */
  lower: boolean;
  /** A feasible point close by was found, where f is lower by more than the gradient explains. */
  wayDown: boolean;
}

export interface Rule {
  when: Partial<Facts>;
  status: Status;
  reason: Reason | null;
}

/** The first row that fits decides. Facts are measured as they are read, so a row names the cheap ones first. */
// prettier-ignore
export const RULES: readonly Rule[] = [
  { when: { feasible: false },                                   status: 'infeasible',             reason: 'bounds' },
  { when: { finite: false },                                     status: 'not-stationary',         reason: 'not-finite' },
  { when: { atXbar: true },                                      status: 'solved',                 reason: null },
  { when: { near: true, otherLevel: false, stationary: true },   status: 'solved',                 reason: null },
  { when: { near: true, gapIsRounding: true },                   status: 'solved',                 reason: null },
  { when: { asGood: true, otherLevel: false, stationary: true }, status: 'solved',                 reason: null },
  { when: { atLimitOfBox: true, otherLevel: false },             status: 'solved',                 reason: null },
  { when: { otherLevel: true, stationary: true, lower: true },   status: 'other-stationary-point', reason: 'lower-value' },
  { when: { otherLevel: true, stationary: true, wayDown: true }, status: 'other-stationary-point', reason: 'saddle' },
  { when: { otherLevel: true, stationary: true },                status: 'other-stationary-point', reason: 'local-minimiser' },
  { when: { lower: true },                                       status: 'not-stationary',         reason: 'lower-value' },
  { when: { smallGradient: true },                               status: 'not-stationary',         reason: 'distance' },
  { when: {},                                                    status: 'not-stationary',         reason: 'gradient' },
];

function fits(facts: Facts, { when }: Rule): boolean {
  let name: keyof Facts;
  for (name in when) if (facts[name] !== when[name]) return false;
  return true;
}

/** The row that decides. The last one fits any point. */
export const classify = (facts: Facts): Rule => RULES.find((rule) => fits(facts, rule))!;
