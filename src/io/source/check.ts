// The judge's limits under the names that a source file gives them. src/core/judge/limits.ts says what they mean.
import type { Standard } from '../../core/judge/index.js';

export const CHECK_VECTORS = ['slack', 'inset', 'radius', 'slope', 'reach', 'curvature'] as const;
export const CHECK_NUMBERS = [
  'hidden_fall',
  'good_excess',
  'radii',
  'refuting',
  'level',
  'leverage',
  'rounding',
  'blind',
  'integral_rounding',
] as const;

export type CheckLimits = Record<(typeof CHECK_VECTORS)[number], Float64Array> &
  Record<(typeof CHECK_NUMBERS)[number], number>;

export function checkLimitsOf({ limits, margins, inset }: Standard): CheckLimits {
  return {
    slack: margins.slack.toArray(),
    inset: inset.toArray(),
    radius: limits.radius.toArray(),
    slope: limits.slope.toArray(),
    reach: limits.reach.toArray(),
    curvature: limits.curvature.toArray(),
    hidden_fall: limits.hiddenFall,
    good_excess: limits.goodExcess,
    radii: limits.radii,
    refuting: limits.refuting,
    level: limits.level,
    leverage: limits.leverage,
    rounding: limits.rounding,
    blind: +limits.isBlind,
    integral_rounding: limits.integralRounding,
  };
}

export const hasInset = ({ inset }: CheckLimits): boolean => inset.some((entry) => entry > 0);
