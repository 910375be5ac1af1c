import { numberIn, optionalFields } from '../support/validate.js';
import type { Tolerances } from './types.js';

const tolerance = numberIn('a number, 0 or more', 0, Infinity);
export const tolerancesSchema = optionalFields({
  gradient: tolerance,
  value: tolerance,
  distance: tolerance,
  feasibility: tolerance,
  active: tolerance,
});

export type AllTolerances = Required<Tolerances>;

export function withDefaults({
  gradient = 1e-5,
  value,
  distance,
  feasibility = 1e-9,
  active = 1e-8,
}: Tolerances): AllTolerances {
  return {
    gradient,
    value: value ?? Math.max(1e-6, gradient / 10),
    distance: distance ?? Math.max(1e-3, 100 * gradient),
    feasibility,
    active,
  };
}

export const DEFAULT_TOLERANCES = withDefaults({});

/** Depends on the numbers only, and not on which of them were spelled out. */
export const loosensValue = ({ gradient, value }: AllTolerances): boolean =>
  value > withDefaults({ gradient }).value * (1 + 4 * Number.EPSILON);
