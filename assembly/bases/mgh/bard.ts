// Moré, Garbow and Hillstrom 8.
import { c, Job, Point, Real, sq, taped } from "../../taped";

const Y: StaticArray<f64> = [0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39];

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 1; i <= Y.length; i++) {
    f = f + sq(c(Y[i - 1]) - x[1] - c(i) / (c(16 - i) * x[2] + c(min(i, 16 - i)) * x[3]));
  }
  return f;
}

export function bard(job: Job): void { taped(job, formula); }
