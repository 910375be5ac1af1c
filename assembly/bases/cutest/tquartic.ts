// CUTEst TQUARTIC. (x[1] - 1)^2 + sum for i > 1 of (x[1]^2 - x[i]^2)^2.
import { band } from "../../drivers/band";
import { A, Ends, FIRST, Job, k, Sum, useEnds, x } from "../../formula";

class Tquartic {
  @inline get width(): i32 { return 1; }
  @inline get firstTerm(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const z = x[FIRST];
    const r = z * z - a * a;
    f.inner(A, k(-2) * a); f.inner(FIRST, k(2) * z);
    f.square(r);
    f.dd(A, A, k(-4) * r);
    f.dd(FIRST, FIRST, k(4) * r);
  }
}

export function tquartic(job: Job): void {
  band<Tquartic>(job);
  useEnds(job, (f: Ends): void => f.square(0, 1));
}
