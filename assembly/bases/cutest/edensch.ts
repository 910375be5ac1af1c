// CUTEst EDENSCH. 16 + sum over neighbours (a, b) of (a - 2)^4 + (a b - 2 b)^2 + (b + 1)^2.
import { band } from "../../drivers/band";
import { A, B, Ends, Job, k, sq, Sum, useEnds, x } from "../../formula";

class Edensch {
  @inline get width(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    const r = x[A] - k(2);
    const b = x[B];
    const r2 = r * r;
    const b2 = b * b;
    f.add(r2 * (r2 + b2) + sq(b + k(1)));
    f.d(A, r * (k(4) * r2 + k(2) * b2));
    f.d(B, k(2) * (r2 * b + b + k(1)));
    f.dd(A, A, k(12) * r2 + k(2) * b2);
    f.dd(B, A, k(4) * r * b);
    f.dd(B, B, k(2) * r2 + k(2));
  }
}

export function edensch(job: Job): void {
  band<Edensch>(job);
  useEnds(job, (f: Ends): void => f.add(16));
}
