// Moré, Garbow and Hillstrom 30. Sum of ((3 - 2 x[i]) x[i] - x[i-1] - 2 x[i+1] + 1)^2.
import { band } from "../../drivers/band";
import { A, B, C, Job, k, Sum, x } from "../../formula";

class BroydenTridiagonal {
  @inline get width(): i32 { return 3; }
  @inline get firstTerm(): i32 { return -1; }
  @inline endTerm(n: i32): i32 { return n - 1; }

  @inline term<O>(f: Sum<O>): void {
    const b = x[B];
    const r = (k(3) - k(2) * b) * b - x[A] - k(2) * x[C] + k(1);
    f.inner(A, k(-1)); f.inner(B, k(3) - k(4) * b); f.inner(C, k(-2));
    f.square(r);
    f.dd(B, B, k(-8) * r);
  }
}

export function broydenTridiagonal(job: Job): void { band<BroydenTridiagonal>(job); }
