// Moré, Garbow and Hillstrom 4.
import { c, Job, Point, Real, sq, taped } from "../../taped";

function formula(x: Point): Real {
  return sq(x[1] - c(1e6)) + sq(x[2] - c(2e-6)) + sq(x[1] * x[2] - c(2));
}

export function brownBadlyScaled(job: Job): void { taped(job, formula); }
