// Moré, Garbow and Hillstrom 1 and 21. Sum over pairs (a, b) of 100 (b - a^2)^2 + (1 - a)^2.
import { band } from "../../drivers/band";
import { A, B, Job, k, Sum, x } from "../../formula";

class ExtendedRosenbrock {
  @inline get width(): i32 { return 2; }
  @inline get stride(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A], r = x[B] - a * a, s = a - k(1);
    f.add(k(100) * r * r + s * s);
    f.d(A, k(2) * s - k(400) * a * r);
    f.d(B, k(200) * r);
    f.dd(A, A, k(800) * (a * a) - k(400) * r + k(2));
    f.dd(B, A, k(-400) * a);
    f.dd(B, B, k(200));
  }
}

export function extendedRosenbrock(job: Job): void { band<ExtendedRosenbrock>(job); }
