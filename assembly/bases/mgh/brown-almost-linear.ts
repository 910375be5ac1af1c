// Moré, Garbow and Hillstrom 27.
import { c, Job, Point, Real, sq, taped } from "../../taped";

function formula(x: Point): Real {
  let excess = c(0);
  let product = c(1);
  for (let i = 1; i <= x.n; i++) {
    excess = excess + (x[i] - c(1));
    product = product * x[i];
  }
  let f = sq(product - c(1));
  for (let i = 1; i < x.n; i++) f = f + sq(x[i] - c(1) + excess);
  return f;
}

export function brownAlmostLinear(job: Job): void { taped(job, formula); }
