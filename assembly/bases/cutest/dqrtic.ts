// CUTEst DQRTIC. Sum of (x[i] - i)^4.
import { band } from "../../drivers/band";
import { A, index, Job, k, Sum, x } from "../../formula";

class Dqrtic {
  @inline get width(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void {
    const r = x[A] - index();
    const square = r * r;
    f.single(A, square * square, k(4) * square * r, k(12) * square);
  }
}

export function dqrtic(job: Job): void { band<Dqrtic>(job); }
