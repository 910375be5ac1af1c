// CUTEst FLETCBV2. With h = 1/(n + 1):
// (x[1]^2 + sum over neighbours (a, b) of (a - b)^2 + x[n]^2) / 2 - x[n] - h^2 sum of (2 x[i] + cos x[i]).
import { band } from "../../drivers/band";
import { A, B, cosine, Ends, Job, k, sine, size, sq, Sum, useAngle, useEnds, x } from "../../formula";

class Fletcbv2 {
  @inline get width(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const r = a - x[B];
    const h2 = k(1) / sq(size() + k(1));
    f.difference(A, B, k(0.5) * r * r, r, k(1));
    useAngle(a);
    f.single(A, -h2 * (a + a + cosine()), h2 * (sine() - k(2)), h2 * cosine());
  }
}

export function fletcbv2(job: Job): void {
  band<Fletcbv2>(job);
  useEnds(job, (f: Ends): void => {
    const last = f.n - 1;
    const z = f.x[last];
    const h2 = 1 / ((f.n + 1.0) * (f.n + 1.0));
    f.square(0, 0, 0.5);
    const value = z * (0.5 * z - 1) - h2 * (2 * z + Math.cos(z));
    f.single(last, value, z - 1 + h2 * (Math.sin(z) - 2), 1 + h2 * Math.cos(z));
  });
}
