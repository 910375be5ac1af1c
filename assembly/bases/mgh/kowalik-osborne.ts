// Moré, Garbow and Hillstrom 15.
import { c, Job, Point, Real, sq, taped } from "../../taped";

const Y: StaticArray<f64> = [0.1957, 0.1947, 0.1735, 0.1600, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246];
const U: StaticArray<f64> = [4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625];

function formula(x: Point): Real {
  let f = c(0);
  for (let i = 0; i < Y.length; i++) {
    const u = c(U[i]);
    f = f + sq(c(Y[i]) - x[1] * u * (u + x[2]) / (u * (u + x[3]) + x[4]));
  }
  return f;
}

export function kowalikOsborne(job: Job): void { taped(job, formula); }
