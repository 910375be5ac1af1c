// CUTEst TRIDIA. (x[1] - 1)^2 + sum for i = 2..n of i (2 x[i] - x[i-1])^2.
import { band } from "../../drivers/band";
import { A, B, Ends, index, Job, k, Sum, useEnds, x } from "../../formula";

class Tridia {
  @inline get width(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    f.inner(A, k(-1)); f.inner(B, k(2));
    f.square(k(2) * x[B] - x[A], index() + k(1));
  }
}

export function tridia(job: Job): void {
  band<Tridia>(job);
  useEnds(job, (f: Ends): void => f.square(0, 1));
}
