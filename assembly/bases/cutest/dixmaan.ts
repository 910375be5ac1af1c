// The twelve CUTEst DIXMAAN functions. With m = n/3 and w = (i/n)^power:
// 1 + sum of w x[i]^2 + beta x[i]^2 (x[i+1] + x[i+1]^2)^2 + gamma (x[i]^2 x[i+m]^4 + w x[i] x[i+2m]),
// each product for as long as its variables exist.
import { band } from "../../drivers/band";
import { strips } from "../../drivers/strips";
import { A, B, C, choose, Ends, index, Job, k, less, parameter, size, Sum, useEnds, x } from "../../formula";

const BETA = 0;
const GAMMA = 1;
const POWER = 2;

@inline function weight(): v128 {
  const t = index() * (k(1) / size());
  const power = parameter[POWER];
  return choose(less(k(0), power), t, k(1)) * choose(less(k(1), power), t, k(1));
}

@inline function weightedSquare<O>(f: Sum<O>): void {
  const w = weight();
  const wa = w * x[A];
  f.single(A, wa * x[A], wa + wa, w + w);
}

/** For beta = 0, which leaves the neighbours out of the Hessian's pattern. */
class Squares {
  @inline get width(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void { weightedSquare<O>(f); }
}

class SquaresAndNeighbours {
  @inline get width(): i32 { return 2; }
  /** The last term's neighbour reads as 0, which leaves just its square. */
  @inline endTerm(n: i32): i32 { return n; }

  @inline term<O>(f: Sum<O>): void {
    weightedSquare<O>(f);
    const a = x[A];
    const b = x[B];
    const q = b + b * b;
    const dq = k(1) + b + b;
    const twice = k(2) * parameter[BETA];
    const r = a * q;
    f.inner(A, q); f.inner(B, a * dq);
    f.outer(parameter[BETA] * r * r, twice * r, twice);
    f.dd(B, A, twice * r * dq);
    f.dd(B, B, twice * r * (a + a));
  }
}

/** gamma (a b^2)^2 */
@inline function squareTimesFourth<O>(f: Sum<O>, p: i32, q: i32): void {
  const a = x[p];
  const b = x[q];
  const r = a * (b * b);
  const twice = k(2) * parameter[GAMMA];
  const slope = twice * r;
  f.inner(p, b * b); f.inner(q, (a + a) * b);
  f.outer(parameter[GAMMA] * r * r, slope, twice);
  f.dd(q, p, slope * (b + b));
  f.dd(q, q, slope * (a + a));
}

class Thirds {
  @inline term<O>(f: Sum<O>): void {
    squareTimesFourth<O>(f, A, B);
    squareTimesFourth<O>(f, B, C);
    const w = parameter[GAMMA] * weight();
    f.add(w * x[C] * x[A]);
    f.d(A, w * x[C]);
    f.d(C, w * x[A]);
    f.dd(C, A, w);
  }
}

export function dixmaan(job: Job): void {
  if (job.parameters[BETA] == 0) band<Squares>(job);
  else band<SquaresAndNeighbours>(job);
  strips<Thirds>(job);
  useEnds(job, (f: Ends): void => f.add(1));
}
