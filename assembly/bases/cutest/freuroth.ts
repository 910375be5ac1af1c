// CUTEst FREUROTH, and at n = 2 Moré, Garbow and Hillstrom 2. Sum over neighbours (a, b) of r^2 + s^2, with
// r = a - 13 + ((5 - b) b - 2) b and s = a - 29 + ((1 + b) b - 14) b.
import { band } from "../../drivers/band";
import { A, B, Job, k, Sum, x } from "../../formula";

class Freuroth {
  @inline get width(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const b = x[B];
    const r = a - k(13) + ((k(5) - b) * b - k(2)) * b;
    const s = a - k(29) + ((k(1) + b) * b - k(14)) * b;
    f.inner(A, k(1)); f.inner(B, (k(10) - k(3) * b) * b - k(2));
    f.square(r);
    f.inner(A, k(1)); f.inner(B, (k(2) + k(3) * b) * b - k(14));
    f.square(s);
    f.dd(B, B, r * (k(20) - k(12) * b) + s * (k(4) + k(12) * b));
  }
}

export function freuroth(job: Job): void { band<Freuroth>(job); }
