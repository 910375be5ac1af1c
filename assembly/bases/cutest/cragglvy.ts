// CUTEst CRAGGLVY. Sum over overlapping blocks (a, b, c, d), two apart, of
// (exp(a) - b)^4 + 100 (b - c)^6 + (tan(c - d) + c - d)^4 + a^8 + (d - 1)^2.
import { band } from "../../drivers/band";
import { A, B, C, cosine, D, exp, Job, k, sine, sq, Sum, useAngle, x } from "../../formula";
import { distanceFromOne } from "../parts";

class Cragglvy {
  @inline get width(): i32 { return 4; }
  @inline get stride(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const e = exp(a);
    const r = e - x[B];
    f.inner(A, e); f.inner(B, k(-1));
    f.fourthPower(r);
    f.dd(A, A, k(4) * r * r * r * e);

    const s = x[B] - x[C];
    const s4 = sq(s * s);
    f.difference(B, C, k(100) * s4 * (s * s), k(600) * s4 * s, k(3000) * s4);

    useAngle(x[C] - x[D]);
    const tangent = sine() / cosine();
    const secant2 = k(1) + tangent * tangent;
    const u = tangent + (x[C] - x[D]);
    const du = secant2 + k(1);
    const ddu = k(2) * tangent * secant2;
    const u2 = u * u;
    f.difference(C, D, u2 * u2, k(4) * u2 * u * du, u2 * (k(12) * du * du + k(4) * u * ddu));

    const a6 = sq(a * a) * (a * a);
    f.single(A, a6 * (a * a), k(8) * a6 * a, k(56) * a6);
    distanceFromOne<O>(f, D);
  }
}

export function cragglvy(job: Job): void { band<Cragglvy>(job); }
