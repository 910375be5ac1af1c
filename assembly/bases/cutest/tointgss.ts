// CUTEst TOINTGSS. Sum over neighbours (a, b, c) of (10/(n - 2) + c^2) (2 - exp(-u)), with u = (a - b)^2/(0.1 + c^2).
import { band } from "../../drivers/band";
import { A, B, C, exp, Job, k, size, Sum, x } from "../../formula";

class Tointgss {
  @inline get width(): i32 { return 3; }

  @inline term<O>(f: Sum<O>): void {
    const r = x[A] - x[B];
    const c = x[C];
    const weight = k(10) / (size() - k(2)) + c * c;
    const w = k(1) / (k(0.1) + c * c);
    const u = r * r * w;
    const ur = k(2) * r * w;
    const uc = k(-2) * c * u * w;
    const urr = k(2) * w;
    const urc = k(-2) * c * ur * w;
    const ucc = u * w * (k(8) * (c * c) * w - k(2));
    const e = exp(-u);
    const height = k(2) - e;
    const we = weight * e;

    f.difference(A, B, weight * height, we * ur, we * (urr - ur * ur));
    f.d(C, k(2) * c * height + we * uc);
    const mixed = k(2) * c * e * ur + we * (urc - ur * uc);
    f.dd(C, A, mixed);
    f.dd(C, B, -mixed);
    f.dd(C, C, k(2) * height + k(4) * c * e * uc + we * (ucc - uc * uc));
  }
}

export function tointgss(job: Job): void { band<Tointgss>(job); }
