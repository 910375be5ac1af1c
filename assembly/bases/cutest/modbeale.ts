// CUTEst MODBEALE, and at n = 2 Moré, Garbow and Hillstrom 5. Sum over pairs (a, b), followed by c, of
// (a (1 - b) - 1.5)^2 + (a (1 - b^2) - 2.25)^2 + (a (1 - b^3) - 2.625)^2 + 50 (6 b - c)^2. The last pair has no c.
import { band } from "../../drivers/band";
import { A, B, C, index, Job, k, keep, less, size, Sum, x } from "../../formula";

/** (a (1 - power) - target)^2, for a power of b with its two derivatives. */
@inline function beale<O>(f: Sum<O>, power: v128, slope: v128, curvature: v128, target: f64): void {
  const a = x[A];
  const r = a * (k(1) - power) - k(target);
  f.inner(A, k(1) - power); f.inner(B, -a * slope);
  f.square(r);
  f.dd(B, A, k(-2) * r * slope);
  f.dd(B, B, k(-2) * r * a * curvature);
}

class Modbeale {
  @inline get width(): i32 { return 3; }
  @inline get stride(): i32 { return 2; }
  @inline endTerm(n: i32): i32 { return n / 2; }

  @inline term<O>(f: Sum<O>): void {
    const b = x[B];
    beale<O>(f, b, k(1), k(0), 1.5);
    beale<O>(f, b * b, k(2) * b, k(2), 2.25);
    beale<O>(f, b * b * b, k(3) * (b * b), k(6) * b, 2.625);
    f.inner(B, k(6)); f.inner(C, k(-1));
    f.square(k(6) * b - x[C], keep(less(index(), k(0.5) * size()), k(50)));
  }
}

export function modbeale(job: Job): void { band<Modbeale>(job); }
