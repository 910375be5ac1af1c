// Moré, Garbow and Hillstrom 13 and 22. Sum over blocks (a, b, c, d) of
// (a + 10 b)^2 + 5 (c - d)^2 + (b - 2 c)^4 + 10 (a - d)^4.
import { band } from "../../drivers/band";
import { A, B, C, D, Job, k, Sum, x } from "../../formula";

class ExtendedPowell {
  @inline get width(): i32 { return 4; }
  @inline get stride(): i32 { return 4; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const b = x[B];
    const c = x[C];
    const d = x[D];
    f.inner(A, k(1)); f.inner(B, k(10));
    f.square(a + k(10) * b);
    f.inner(C, k(1)); f.inner(D, k(-1));
    f.square(c - d, k(5));
    f.inner(B, k(1)); f.inner(C, k(-2));
    f.fourthPower(b - k(2) * c);
    f.inner(A, k(1)); f.inner(D, k(-1));
    f.fourthPower(a - d, k(10));
  }
}

export function extendedPowell(job: Job): void { band<ExtendedPowell>(job); }
