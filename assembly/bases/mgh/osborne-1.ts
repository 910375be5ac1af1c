// Moré, Garbow and Hillstrom 17.
import { c, exp, Job, Point, Real, sq, taped } from "../../taped";

const Y: StaticArray<f64> = [
  0.844, 0.908, 0.932, 0.936, 0.925, 0.908, 0.881, 0.850, 0.818, 0.784, 0.751,
  0.718, 0.685, 0.658, 0.628, 0.603, 0.580, 0.558, 0.538, 0.522, 0.506, 0.490,
  0.478, 0.467, 0.457, 0.448, 0.438, 0.431, 0.424, 0.420, 0.414, 0.411, 0.406,
];

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 0; i < Y.length; i++) {
    f = f + sq(c(Y[i]) - x[1] - x[2] * exp(c(-10 * i) * x[4]) - x[3] * exp(c(-10 * i) * x[5]));
  }
  return f;
}

export function osborne1(job: Job): void { taped(job, formula); }
