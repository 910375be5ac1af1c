// CUTEst NONDQUAR. Sum for i <= n - 2 of (x[i] + x[i+1] + x[n])^4, plus (x[1] - x[2])^2 + (x[n-1] - x[n])^2.
import { band } from "../../drivers/band";
import { A, B, Ends, Job, k, LAST, Sum, useEnds, x } from "../../formula";

class Nondquar {
  @inline get width(): i32 { return 2; }
  @inline endTerm(n: i32): i32 { return n - 2; }

  @inline term<O>(f: Sum<O>): void {
    f.inner(A, k(1)); f.inner(B, k(1)); f.inner(LAST, k(1));
    f.fourthPower(x[A] + x[B] + x[LAST]);
  }
}

/** (x[i] - x[i+1])^2 */
function step(f: Ends, i: i32): void {
  const r = f.x[i] - f.x[i + 1];
  f.single(i, r * r, 2 * r, 2);
  f.single(i + 1, 0, -2 * r, 2);
  f.dd(i + 1, i, -2);
}

export function nondquar(job: Job): void {
  band<Nondquar>(job);
  useEnds(job, (f: Ends): void => {
    step(f, 0);
    step(f, f.n - 2);
  });
}
