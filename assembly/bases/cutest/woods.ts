// CUTEst WOODS, and at n = 4 Moré, Garbow and Hillstrom 14. Sum over blocks (a, b, c, d) of
// 100 (b - a^2)^2 + (1 - a)^2 + 90 (d - c^2)^2 + (1 - c)^2 + 10 (b + d - 2)^2 + 0.1 (b - d)^2.
import { band } from "../../drivers/band";
import { A, B, C, D, Job, k, Sum, x } from "../../formula";
import { distanceFromOne, valley } from "../parts";

class Woods {
  @inline get width(): i32 { return 4; }
  @inline get stride(): i32 { return 4; }

  @inline term<O>(f: Sum<O>): void {
    valley<O>(f, A, B, 100);
    distanceFromOne<O>(f, A);
    valley<O>(f, C, D, 90);
    distanceFromOne<O>(f, C);
    f.inner(B, k(1)); f.inner(D, k(1));
    f.square(x[B] + x[D] - k(2), k(10));
    const r = x[B] - x[D];
    f.difference(D, B, k(0.1) * r * r, k(-0.2) * r, k(0.2));
  }
}

export function woods(job: Job): void { band<Woods>(job); }
