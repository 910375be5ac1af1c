// The judge's limits under the names that a source file gives them. src/core/judge/limits.ts says what they mean.
import type { Limits } from '../../core/judge/limits.js';
import { spreadOut } from '../../core/support/compact.js';

export const CHECK_VECTORS = ['slack', 'inset', 'radius', 'slope', 'reach', 'curvature'] as const;
export const CHECK_NUMBERS = [
  'hidden_fall',
  'good_gap',
  'radii',
  'level',
  'leverage',
  'rounding',
  'blind',
  'integral_rounding',
] as const;

export type CheckLimits = Record<(typeof CHECK_VECTORS)[number], Float64Array> &
  Record<(typeof CHECK_NUMBERS)[number], number>;

export function checkLimitsOf(limits: Limits, n: number): CheckLimits {
  return {
    slack: spreadOut(n, limits.slack),
    inset: spreadOut(n, limits.inset),
    radius: spreadOut(n, limits.radius),
    slope: spreadOut(n, limits.slope),
    reach: spreadOut(n, limits.reach),
    curvature: spreadOut(n, limits.curvature),
    hidden_fall: limits.hiddenFall,
    good_gap: limits.goodGap,
    radii: limits.radii,
    level: limits.level,
    leverage: limits.leverage,
    rounding: limits.rounding,
    blind: +limits.isBlind,
    integral_rounding: limits.integralRounding,
  };
}

export const hasInset = ({ inset }: CheckLimits): boolean => inset.some((entry) => entry > 0);
