// Moré, Garbow and Hillstrom 19.
import { c, exp, Job, Point, Real, sq, taped } from "../../taped";

const Y: StaticArray<f64> = [
  1.366, 1.191, 1.112, 1.013, 0.991, 0.885, 0.831, 0.847, 0.786, 0.725, 0.746, 0.679, 0.608,
  0.655, 0.616, 0.606, 0.602, 0.626, 0.651, 0.724, 0.649, 0.649, 0.694, 0.644, 0.624, 0.661,
  0.612, 0.558, 0.533, 0.495, 0.500, 0.423, 0.395, 0.375, 0.372, 0.391, 0.396, 0.405, 0.428,
  0.429, 0.523, 0.562, 0.607, 0.653, 0.672, 0.708, 0.633, 0.668, 0.645, 0.632, 0.591, 0.559,
  0.597, 0.625, 0.739, 0.710, 0.729, 0.720, 0.636, 0.581, 0.428, 0.292, 0.162, 0.098, 0.054,
];

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 0; i < Y.length; i++) {
    const t = c(i / 10.0);
    let r = c(Y[i]) - x[1] * exp(-t * x[5]);
    for (let bump = 2; bump <= 4; bump++) r = r - x[bump] * exp(-x[bump + 4] * sq(t - x[bump + 7]));
    f = f + sq(r);
  }
  return f;
}

export function osborne2(job: Job): void { taped(job, formula); }
