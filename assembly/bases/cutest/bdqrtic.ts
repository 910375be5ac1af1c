// CUTEst BDQRTIC. Sum for i <= n - 4, with (a, b, c, d) = x[i..i+3], of
// (3 - 4 a)^2 + (a^2 + 2 b^2 + 3 c^2 + 4 d^2 + 5 x[n]^2)^2.
import { band } from "../../drivers/band";
import { A, B, C, D, Job, k, LAST, Sum, x } from "../../formula";

class Bdqrtic {
  @inline get width(): i32 { return 4; }
  @inline endTerm(n: i32): i32 { return n - 4; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const b = k(2) * x[B];
    const c = k(3) * x[C];
    const d = k(4) * x[D];
    const z = k(5) * x[LAST];
    // The inner function is s/2, whose derivatives are these multiples as they stand.
    const s = a * a + b * x[B] + c * x[C] + d * x[D] + z * x[LAST];
    const slope = k(4) * s;
    f.inner(A, a); f.inner(B, b); f.inner(C, c); f.inner(D, d); f.inner(LAST, z);
    f.outer(s * s, slope, k(8));
    f.dd(A, A, slope);
    f.dd(B, B, k(2) * slope);
    f.dd(C, C, k(3) * slope);
    f.dd(D, D, k(4) * slope);
    f.dd(LAST, LAST, k(5) * slope);

    const r = k(4) * a - k(3);
    f.single(A, r * r, k(8) * r, k(32));
  }
}

export function bdqrtic(job: Job): void { band<Bdqrtic>(job); }
