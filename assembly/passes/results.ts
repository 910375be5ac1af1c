// What each pass finds, by the names under which the host reads it. src/core/judge/measure.ts explains the judge's.

/** The one result of a pass that counts or adds up. */
export const enum Tally { Total }
export const enum Extreme { Largest }
export const enum Located { Outside, Missed, MissedDegenerate, Spurious }
/** These follow those of `locate`, which runs as part of the same pass. */
export const enum Measured {
  ProjectedGradientNorm = Located.Spurious + 1,
  Distance, Infeasibility, FallTowardsXbar,
}
export const enum Compared { Near, Settled, Close, Fall, Rise, ExplainedExcess }
/** For the changes s of x and y of the gradient. */
export const enum Reviewed { ProjectedGradientNorm, SDotS, SDotY, SizeOfX }
export const enum Placed { Slope, Moved }
export const enum Digested { Digest }

// Those of the search for a minimiser.
export const enum Surveyed { Steepest, Vanishing, Runaways }
export const enum Missed { Net, Gross }
export const enum Losses { OfSlack, OfMultiplier }
