// Moré, Garbow and Hillstrom 16, with 20 residuals.
import { c, Job, Point, Real, sq, taped } from "../../taped";

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 1; i <= 20; i++) {
    const t = i / 5.0;
    f = f + sq(sq(x[1] + c(t) * x[2] - c(Math.exp(t))) + sq(x[3] + c(Math.sin(t)) * x[4] - c(Math.cos(t))));
  }
  return f;
}

export function brownDennis(job: Job): void { taped(job, formula); }
