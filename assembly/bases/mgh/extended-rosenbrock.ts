// Moré, Garbow and Hillstrom 1 and 21. Sum over pairs (a, b) of 100 (b - a^2)^2 + (1 - a)^2.
import { band } from "../../drivers/band";
import { A, B, Job, k, Sum, x } from "../../formula";

class ExtendedRosenbrock {
  @inline get width(): i32 { return 2; }
  @inline get stride(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const r = x[B] - a * a;
    const s = a - k(1);
    const half = k(100) * r;
    const slope = half + half;
    f.add(half * r + s * s);
    f.d(A, k(2) * (s - a * slope));
    f.d(B, slope);
    f.dd(A, A, k(1200) * (a * a) - k(400) * x[B] + k(2));
    f.dd(B, A, k(-400) * a);
    f.dd(B, B, k(200));
  }
}

export function extendedRosenbrock(job: Job): void { band<ExtendedRosenbrock>(job); }
