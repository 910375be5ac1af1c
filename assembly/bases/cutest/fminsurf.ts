// CUTEst FMINSRF2 and FMINSURF: the area of a surface with a free boundary. With m cells, the sum over them of
// sqrt(1 + m s) / m, where s = ((a - d)^2 + (b - c)^2) / 2. To fix the surface's height, FMINSRF2 adds the square of
// a middle node over n, and FMINSURF the square of the mean.
import { coupled } from "../../drivers/coupled";
import { grid, sideOf } from "../../drivers/grid";
import { A, B, C, D, Ends, jet, Job, k, size, sq, sqrt, Sum, useEnds, x } from "../../formula";

class FreeSurface {
  @inline get ring(): bool { return false; }

  @inline term<O>(f: Sum<O>): void {
    const cells = sq(sqrt(size()) - k(1));
    const p = x[A] - x[D];
    const q = x[B] - x[C];
    const root = sqrt(k(1) + k(0.5) * cells * (p * p + q * q));
    const slope = k(0.5) / root;
    f.inner(A, p); f.inner(B, q); f.inner(C, -q); f.inner(D, -p);
    f.outer(root * (k(1) / cells), slope, k(-2) * cells * slope * slope * slope);
    f.dd(A, A, slope); f.dd(D, A, -slope); f.dd(D, D, slope);
    f.dd(B, B, slope); f.dd(C, B, -slope); f.dd(C, C, slope);
  }
}

class SquaredMean {
  @inline inner(a: v128): void { jet(a, k(1), k(0)); }
  @inline outer(sum: v128): void { jet(sq(sum / size()), k(2) * sum / sq(size()), k(2) / sq(size())); }
}

export function fminsrf2(job: Job): void {
  grid<FreeSurface>(job);
  useEnds(job, (f: Ends): void => {
    const side = sideOf(f.n);
    f.square((side / 2 - 1) * (side + 1), 0, 1.0 / f.n);
  });
}

export function fminsurf(job: Job): void {
  grid<FreeSurface>(job);
  coupled<SquaredMean>(job);
}
