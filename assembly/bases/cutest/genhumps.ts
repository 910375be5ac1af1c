// CUTEst GENHUMPS. Sum over neighbours (a, b) of (sin(20 a) sin(20 b))^2 + 0.05 (a^2 + b^2).
import { band } from "../../drivers/band";
import { A, B, cosine, Job, k, sine, sq, Sum, useAngle, x } from "../../formula";

class Genhumps {
  @inline get width(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    const a = x[A];
    const b = x[B];
    useAngle(k(20) * a);
    const p = sq(sine());
    const dp = k(40) * sine() * cosine();
    const ddp = k(800) - k(1600) * p;
    useAngle(k(20) * b);
    const q = sq(sine());
    const dq = k(40) * sine() * cosine();
    const ddq = k(800) - k(1600) * q;
    f.add(p * q + k(0.05) * (a * a + b * b));
    f.d(A, dp * q + k(0.1) * a);
    f.d(B, p * dq + k(0.1) * b);
    f.dd(A, A, ddp * q + k(0.1));
    f.dd(B, A, dp * dq);
    f.dd(B, B, p * ddq + k(0.1));
  }
}

export function genhumps(job: Job): void { band<Genhumps>(job); }
