// CUTEst SCHMVETT. Sum over neighbours (a, b, c) of -1/(1 + (a - b)^2) - sin((K b + c)/2) - exp(-((a + c)/b - 2)^2).
import { band } from "../../drivers/band";
import { A, B, C, cosine, exp, Job, k, sine, Sum, useAngle, x } from "../../formula";

/** Not pi: the definition rounds it. */
const K = 3.141593;

class Schmvett {
  @inline get width(): i32 { return 3; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const b = x[B];
    const c = x[C];
    const r = a - b;
    const w = k(1) / (k(1) + r * r);
    f.difference(A, B, -w, k(2) * r * (w * w), (k(2) - k(8) * (r * r) * w) * (w * w));

    useAngle(k(0.5) * (k(K) * b + c));
    f.inner(B, k(K / 2)); f.inner(C, k(0.5));
    f.outer(-sine(), -cosine(), sine());

    const inverse = k(1) / b;
    const ratio = (a + c) * inverse;
    const u = ratio - k(2);
    const e = exp(-(u * u));
    const slope = k(2) * u * e;
    f.inner(A, inverse); f.inner(B, -ratio * inverse); f.inner(C, inverse);
    f.outer(-e, slope, (k(2) - k(4) * (u * u)) * e);
    const bend = slope * inverse * inverse;
    f.dd(B, A, -bend);
    f.dd(C, B, -bend);
    f.dd(B, B, k(2) * ratio * bend);
  }
}

export function schmvett(job: Job): void { band<Schmvett>(job); }
