// Moré, Garbow and Hillstrom 24.
import { c, exp, Job, Point, Real, sq, taped } from "../../taped";

function formula(x: Point): Real {
  let fit = c(0);
  let weighted = c(x.n) * sq(x[1]);
  let before = exp(x[1] / c(10));
  for (let i = 2; i <= x.n; i++) {
    const here = exp(x[i] / c(10));
    const y = Math.exp(i / 10.0) + Math.exp((i - 1) / 10.0);
    fit = fit + sq(here + before - c(y)) + sq(here - c(Math.exp(-0.1)));
    weighted = weighted + c(x.n - i + 1) * sq(x[i]);
    before = here;
  }
  return sq(x[1] - c(0.2)) + c(1e-5) * fit + sq(weighted - c(1));
}

export function penalty2(job: Job): void { taped(job, formula); }
