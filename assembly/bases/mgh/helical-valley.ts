// Moré, Garbow and Hillstrom 7.
import { binary, c, Job, Point, Real, sq, sqrt, taped } from "../../taped";

/** The angle of (a, b), from -pi/2 up to 3 pi/2. */
function angle(a: Real, b: Real): Real {
  const p = a.value;
  const q = b.value;
  const s = p * p + q * q;
  const onAxis = q >= 0 ? Math.PI / 2 : -Math.PI / 2;
  const value = p == 0 ? onAxis : Math.atan(q / p) + (p < 0 ? Math.PI : 0);
  return binary(a, b, value, -q / s, p / s, 2 * p * q / (s * s), (q * q - p * p) / (s * s), -2 * p * q / (s * s));
}

function formula(x: Point): Real {
  const turns = angle(x[1], x[2]) / c(2 * Math.PI);
  const radius = sqrt(sq(x[1]) + sq(x[2]));
  return c(100) * (sq(x[3] - c(10) * turns) + sq(radius - c(1))) + sq(x[3]);
}

export function helicalValley(job: Job): void { taped(job, formula); }
