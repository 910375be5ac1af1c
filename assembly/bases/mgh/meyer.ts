// Moré, Garbow and Hillstrom 10.
import { c, exp, Job, Point, Real, sq, taped } from "../../taped";

const Y: StaticArray<f64> = [
  34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872,
];

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 1; i <= Y.length; i++) f = f + sq(x[1] * exp(x[2] / (c(45 + 5 * i) + x[3])) - c(Y[i - 1]));
  return f;
}

export function meyer(job: Job): void { taped(job, formula); }
