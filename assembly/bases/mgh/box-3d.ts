// Moré, Garbow and Hillstrom 12, with 10 residuals.
import { c, exp, Job, Point, Real, sq, taped } from "../../taped";

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 1; i <= 10; i++) {
    const t = i / 10.0;
    f = f + sq(exp(c(-t) * x[1]) - exp(c(-t) * x[2]) - x[3] * c(Math.exp(-t) - Math.exp(-10 * t)));
  }
  return f;
}

export function box3d(job: Job): void { taped(job, formula); }
