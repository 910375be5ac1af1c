// Moré, Garbow and Hillstrom 3.
import { c, exp, Job, Point, Real, sq, taped } from "../../taped";

function formula(x: Point): Real {
  return sq(c(1e4) * x[1] * x[2] - c(1)) + sq(exp(-x[1]) + exp(-x[2]) - c(1.0001));
}

export function powellBadlyScaled(job: Job): void { taped(job, formula); }
