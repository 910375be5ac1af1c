// Moré, Garbow and Hillstrom 35. How far the mean over x of each Chebyshev polynomial on [0, 1] is from its integral.
import { c, Job, Point, Real, spare, sq, taped } from "../../taped";

function formula(x: Point): Real {
  const n = x.n;
  const sums = spare;
  for (let i = 1; i <= n; i++) sums[i] = c(0);
  for (let j = 1; j <= n; j++) {
    const z = c(2) * x[j] - c(1);
    const twice = z + z;
    let before = c(1);
    let polynomial = z;
    for (let i = 1; i <= n; i++) {
      sums[i] = sums[i] + polynomial;
      const next = twice * polynomial - before;
      before = polynomial;
      polynomial = next;
    }
  }
  let f = c(0);
  for (let i = 1; i <= n; i++) f = f + sq(sums[i] / c(n) + c(i % 2 == 0 ? 1.0 / (i * i - 1) : 0));
  return f;
}

export function chebyquad(job: Job): void { taped(job, formula); }
