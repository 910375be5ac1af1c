// Moré, Garbow and Hillstrom 11, with 99 residuals.
import { abs, c, exp, Job, ln, Point, Real, sq, taped } from "../../taped";

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 1; i <= 99; i++) {
    const t = i / 100.0;
    const y = 25 + Math.pow(-50 * Math.log(t), 2.0 / 3);
    f = f + sq(exp(-exp(x[3] * ln(abs(c(y) - x[2]))) / x[1]) - c(t));
  }
  return f;
}

export function gulf(job: Job): void { taped(job, formula); }
