// CUTEst NONCVXUN and NONCVXU2. Sum of s^2 + 4 cos s, where s adds up three variables.
import { link, scattered } from "../../drivers/scattered";
import { cosine, jet, Job, k, sine, useAngle } from "../../formula";

class Noncvx {
  @inline get width(): i32 { return 3; }

  @inline inner(a: v128): void { jet(a, k(1), k(0)); }

  @inline outer(s: v128): void {
    useAngle(s);
    jet(s * s + k(4) * cosine(), s + s - k(4) * sine(), k(2) - k(4) * cosine());
  }
}

export function noncvxun(job: Job): void {
  link(job, 1, 1); link(job, 2, 1); link(job, 3, 1);
  scattered<Noncvx>(job);
}

export function noncvxu2(job: Job): void {
  link(job, 1, 1); link(job, 3, 2); link(job, 7, 3);
  scattered<Noncvx>(job);
}
