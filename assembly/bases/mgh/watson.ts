// Moré, Garbow and Hillstrom 20. How far the polynomial p with coefficients x is from solving p' = 1 + p^2, p(0) = 0.
import { c, Job, Point, Real, sq, taped } from "../../taped";

function formula(x: Point): Real {
  let f = sq(x[1]) + sq(x[2] - sq(x[1]) - c(1));
  for (let i = 1; i <= 29; i++) {
    const t = c(i / 29.0);
    let p = x[x.n];
    let slope = c(0);
    for (let j = x.n - 1; j >= 1; j--) {
      slope = slope * t + p;
      p = p * t + x[j];
    }
    f = f + sq(slope - sq(p) - c(1));
  }
  return f;
}

export function watson(job: Job): void { taped(job, formula); }
