// A verdict as users see it. docs/verdicts.md is the manual.

/** Runs record this. Raise it with any change that can give a point another verdict, or a run another outcome. */
export const RULES_VERSION = 4;

/** Each is a share of one of the problem's own units; docs/verdicts.md has the rule. */
export interface Tolerances {
  /** For each entry of the projected gradient. Default 1e-5. */
  gradient?: number;
  /** For f - f*, at a point that is not near xbar. Default 1e-6, or a tenth of `gradient` if that is more. */
  value?: number;
  /** For each entry's distance from xbar. Default 1e-3, or 100 times `gradient` if that is more. */
  distance?: number;
  /** How far outside the box a point may lie. Default 1e-9. */
  feasibility?: number;
  /** How near to a bound a variable counts as on it. Default 1e-8. */
  active?: number;
}

export type Status = 'solved' | 'other-stationary-point' | 'not-stationary' | 'infeasible';

/** Why a point is not solved. */
export type Reason =
  /** It lies outside the box. */
  | 'bounds'
  /** f is NaN or infinite there. */
  | 'not-finite'
  /** Its projected gradient is too large. */
  | 'gradient'
  /** Its gradient is small, but it is too far from xbar. */
  | 'distance'
  /** It is stationary and higher than xbar, and f curves up around it. */
  | 'local-minimiser'
  /** It is stationary and higher than xbar, but was shown to be neither a minimiser nor a saddle. */
  | 'undecided'
  /** It is stationary, but a saddle or a maximum. */
  | 'saddle'
  /** Its value is below f*, so xbar is not the global minimiser. Where xbar was said to be that, the point is `solved`. */
  | 'lower-value';

export interface ActiveSetReport {
  /** Whether `missed` and `spurious` are both 0. */
  identified: boolean;
  /** Bounds with a positive multiplier that the point is not on. */
  missed: number;
  /** Active bounds with a zero multiplier that the point is not on. A solver need never reach them exactly. */
  missedDegenerate: number;
  /** Bounds that the point is on although they are inactive at xbar. */
  spurious: number;
}

export interface Verdict {
  status: Status;
  /** Null if solved, unless the point shows the known solution to be wrong. */
  reason: Reason | null;
  value: number;
  /** The max norm of x - project(x - gradient). */
  projectedGradientNorm: number;
  /** f(x) - f*. */
  valueGap: number;
  /** The max norm of x - xbar. */
  distance: number;
  /** The largest violation of a bound. */
  infeasibility: number;
  activeSet: ActiveSetReport;
}
