// CUTEst QING. Sum of (x[i]^2 - i)^2.
import { band } from "../../drivers/band";
import { A, index, Job, k, Sum, x } from "../../formula";

class Qing {
  @inline get width(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const r = a * a - index();
    f.single(A, r * r, k(4) * a * r, k(4) * r + k(8) * (a * a));
  }
}

export function qing(job: Job): void { band<Qing>(job); }
