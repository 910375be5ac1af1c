// Moré, Garbow and Hillstrom 28. With h = 1/(n + 1) and u = x[i] + i h + 1: the sum of
// (2 x[i] - x[i-1] - x[i+1] + h^2 u^3 / 2)^2.
import { band } from "../../drivers/band";
import { A, B, C, index, Job, k, size, Sum, x } from "../../formula";

class DiscreteBoundaryValue {
  @inline get width(): i32 { return 3; }
  @inline get firstTerm(): i32 { return -1; }
  @inline endTerm(n: i32): i32 { return n - 1; }

  @inline term<O>(f: Sum<O>): void {
    const h = k(1) / (size() + k(1));
    const b = x[B];
    const u = b + (index() + k(1)) * h + k(1);
    const h2u = h * h * u;
    const r = (b - x[A]) + (b - x[C]) + k(0.5) * h2u * u * u;
    f.inner(A, k(-1)); f.inner(B, k(2) + k(1.5) * h2u * u); f.inner(C, k(-1));
    f.square(r);
    f.dd(B, B, k(6) * r * h2u);
  }
}

export function discreteBoundaryValue(job: Job): void { band<DiscreteBoundaryValue>(job); }
