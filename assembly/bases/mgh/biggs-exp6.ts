// Moré, Garbow and Hillstrom 18, with 13 residuals.
import { c, exp, Job, Point, Real, sq, taped } from "../../taped";

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 1; i <= 13; i++) {
    const t = i / 10.0;
    const y = Math.exp(-t) - 5 * Math.exp(-10 * t) + 3 * Math.exp(-4 * t);
    f = f + sq(x[3] * exp(c(-t) * x[1]) - x[4] * exp(c(-t) * x[2]) + x[6] * exp(c(-t) * x[5]) - c(y));
  }
  return f;
}

export function biggsExp6(job: Job): void { taped(job, formula); }
