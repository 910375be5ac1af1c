// CUTEst EG2. Sum for i < n of sin(x[1] + x[i]^2 - 1), plus sin(x[n]^2)/2.
import { band } from "../../drivers/band";
import { A, cosine, Ends, FIRST, Job, k, sine, Sum, useAngle, useEnds, x } from "../../formula";

class Eg2 {
  @inline get width(): i32 { return 1; }
  @inline get firstTerm(): i32 { return 1; }
  @inline endTerm(n: i32): i32 { return n - 1; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    useAngle(x[FIRST] + a * a - k(1));
    f.inner(A, a + a); f.inner(FIRST, k(1));
    f.outer(sine(), cosine(), -sine());
    f.dd(A, A, k(2) * cosine());
  }
}

/** weight sin(angle), for an angle that is quadratic in x[i] with leading coefficient 1. */
function sineOfQuadratic(f: Ends, i: i32, weight: f64, angle: f64, slope: f64): void {
  const s = weight * Math.sin(angle);
  const c = weight * Math.cos(angle);
  f.single(i, s, c * slope, 2 * c - s * slope * slope);
}

export function eg2(job: Job): void {
  band<Eg2>(job);
  useEnds(job, (f: Ends): void => {
    const a = f.x[0];
    const z = f.x[f.n - 1];
    sineOfQuadratic(f, 0, 1, a + a * a - 1, 1 + 2 * a);
    sineOfQuadratic(f, f.n - 1, 0.5, z * z, 2 * z);
  });
}
