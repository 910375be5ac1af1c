// CUTEst COSINE. Sum over neighbours (a, b) of cos(a^2 - b/2).
import { band } from "../../drivers/band";
import { A, B, cosine, Job, k, sine, Sum, useAngle, x } from "../../formula";

class ChainedCosine {
  @inline get width(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    useAngle(a * a - k(0.5) * x[B]);
    f.inner(A, a + a); f.inner(B, k(-0.5));
    f.outer(cosine(), -sine(), -cosine());
    f.dd(A, A, k(-2) * sine());
  }
}

export function chainedCosine(job: Job): void { band<ChainedCosine>(job); }
