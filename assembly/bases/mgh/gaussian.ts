// Moré, Garbow and Hillstrom 9.
import { c, exp, Job, Point, Real, sq, taped } from "../../taped";

const Y: StaticArray<f64> = [
  0.0009, 0.0044, 0.0175, 0.0540, 0.1295, 0.2420, 0.3521, 0.3989,
  0.3521, 0.2420, 0.1295, 0.0540, 0.0175, 0.0044, 0.0009,
];

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 1; i <= Y.length; i++) {
    f = f + sq(x[1] * exp(c(-0.5) * x[2] * sq(c(0.5 * (8 - i)) - x[3])) - c(Y[i - 1]));
  }
  return f;
}

export function gaussian(job: Job): void { taped(job, formula); }
