// CUTEst SINQUAD and SINQUAD2. (x[1] - 1)^4 + (x[n]^2 - x[1]^2)^2, plus for 1 < i < n the term
// r = x[i]^2 - x[1]^2 + sin(x[i] - x[n]): as it stands in SINQUAD, a slip that CUTEst keeps, and squared in SINQUAD2.
import { band } from "../../drivers/band";
import { A, cosine, Ends, FIRST, Job, k, LAST, sine, Sum, useAngle, useEnds, x } from "../../formula";

class Sinquad {
  @inline get width(): i32 { return 1; }
  @inline get firstTerm(): i32 { return 1; }
  @inline endTerm(n: i32): i32 { return n - 1; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const z = x[FIRST];
    useAngle(a - x[LAST]);
    f.single(A, a * a, a + a, k(2));
    f.single(FIRST, -(z * z), k(-2) * z, k(-2));
    f.difference(A, LAST, sine(), cosine(), -sine());
  }
}

class Sinquad2 {
  @inline get width(): i32 { return 1; }
  @inline get firstTerm(): i32 { return 1; }
  @inline endTerm(n: i32): i32 { return n - 1; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const z = x[FIRST];
    useAngle(a - x[LAST]);
    const r = a * a - z * z + sine();
    const bend = k(2) * r * sine();
    f.inner(A, a + a + cosine()); f.inner(FIRST, k(-2) * z); f.inner(LAST, -cosine());
    f.square(r);
    f.dd(A, A, k(4) * r - bend);
    f.dd(FIRST, FIRST, k(-4) * r);
    f.dd(LAST, A, bend);
    f.dd(LAST, LAST, -bend);
  }
}

function ends(f: Ends): void {
  const last = f.n - 1;
  const a = f.x[0];
  const z = f.x[last];
  const s = a - 1;
  const r = (z - a) * (z + a);
  f.single(0, s * s * s * s, 4 * s * s * s, 12 * s * s);
  f.single(0, r * r, -4 * r * a, 8 * a * a - 4 * r);
  f.single(last, 0, 4 * r * z, 8 * z * z + 4 * r);
  f.dd(last, 0, -8 * a * z);
}

export function sinquad(job: Job): void {
  band<Sinquad>(job);
  useEnds(job, ends);
}

export function sinquad2(job: Job): void {
  band<Sinquad2>(job);
  useEnds(job, ends);
}
