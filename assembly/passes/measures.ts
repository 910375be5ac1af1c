// What a verdict measures of every point. src/core/judge/measure.ts says what the results mean.
import { k } from "../simd/lanes";
import { Registers } from "../simd/registers";
import { clamp } from "./box";
import { Pass } from "./pass";
import { Measured } from "./results";

const measured = changetype<Registers>(32);
/** The least room above a lower bound, where `Infeasibility` has the most beyond an upper one. */
const LEAST_ABOVE = Measured.FallTowardsXbar + 1;
const NORM = Measured.ProjectedGradientNorm;

/** The quick form gives the same result where all numbers are finite. */
@inline function larger(a: v128, b: v128, isFinite: bool): v128 {
  return isFinite ? f64x2.pmax(a, b) : f64x2.max(a, b);
}

@inline export function openMeasures(): void {
  measured[NORM] = k(0);
  measured[Measured.Distance] = k(0);
  measured[Measured.Infeasibility] = k(0);
  measured[Measured.FallTowardsXbar] = k(0);
  measured[LEAST_ABOVE] = k(0);
}

@inline export function measurePair(aboveLower: v128, aboveUpper: v128, slope: v128, away: v128, isFinite: bool): void {
  // This is x - project(x - slope), written so that a small slope is not lost beside a large x.
  const step = isFinite ? clamp(slope, aboveUpper, aboveLower) : f64x2.min(f64x2.max(slope, aboveUpper), aboveLower);
  measured[NORM] = larger(measured[NORM], f64x2.abs(step), isFinite);
  measured[Measured.Distance] = larger(measured[Measured.Distance], f64x2.abs(away), isFinite);
  measured[Measured.Infeasibility] = f64x2.pmax(measured[Measured.Infeasibility], aboveUpper);
  measured[LEAST_ABOVE] = f64x2.pmin(measured[LEAST_ABOVE], aboveLower);
  // A NaN stays.
  measured[Measured.FallTowardsXbar] = measured[Measured.FallTowardsXbar] + f64x2.pmax(slope * away, k(0));
}

@inline export function closeMeasures(pass: Pass): void {
  pass.raise(Measured.ProjectedGradientNorm, measured[NORM]);
  pass.raise(Measured.Distance, measured[Measured.Distance]);
  pass.raise(Measured.Infeasibility, f64x2.max(measured[Measured.Infeasibility], f64x2.abs(measured[LEAST_ABOVE])));
  pass.add(Measured.FallTowardsXbar, measured[Measured.FallTowardsXbar]);
}
