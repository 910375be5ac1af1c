// CUTEst DIXON3DQ. (x[1] - 1)^2 + sum for i = 2..n-1 of (x[i] - x[i+1])^2 + (x[n] - 1)^2.
import { band } from "../../drivers/band";
import { A, B, Ends, Job, k, Sum, useEnds, x } from "../../formula";

class Dixon3dq {
  @inline get width(): i32 { return 2; }
  @inline get firstTerm(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void {
    const r = x[A] - x[B];
    f.difference(A, B, r * r, r + r, k(2));
  }
}

export function dixon3dq(job: Job): void {
  band<Dixon3dq>(job);
  useEnds(job, (f: Ends): void => {
    f.square(0, 1);
    f.square(f.n - 1, 1);
  });
}
