// Moré, Garbow and Hillstrom 6.
import { c, exp, Job, Point, Real, sq, taped } from "../../taped";

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 1; i <= 10; i++) f = f + sq(c(2 + 2 * i) - exp(c(i) * x[1]) - exp(c(i) * x[2]));
  return f;
}

export function jennrichSampson(job: Job): void { taped(job, formula); }
