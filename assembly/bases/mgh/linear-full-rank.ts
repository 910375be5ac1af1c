// Moré, Garbow and Hillstrom 32, with m = 2n residuals. Their squares add up to n plus the sum of (x[i] + 1)^2.
import { band } from "../../drivers/band";
import { A, Job, k, Sum, x } from "../../formula";

class LinearFullRank {
  @inline get width(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void {
    const r = x[A] + k(1);
    f.single(A, r * r + k(1), r + r, k(2));
  }
}

export function linearFullRank(job: Job): void { band<LinearFullRank>(job); }
