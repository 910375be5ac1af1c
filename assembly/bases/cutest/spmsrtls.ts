// CUTEst SPMSRTLS. The squared Frobenius norm of X X - T T, where x holds the tridiagonal X row by row and T is X at
// x[i] = sin(i^2). A term sees a diagonal entry, the entry to its right and the one below it, and then the next three.
import { band } from "../../drivers/band";
import { A, B, C, D, E, F, Job, k, scalarSin, sq, Sum, tableBySlot, x } from "../../formula";

const TARGET = 0;
const STRIDE = 3;

@inline function target(slot: i32): v128 { return tableBySlot(TARGET, STRIDE, slot); }

/** The entry that is x[p] times the sum of the two diagonal entries. */
@inline function besideDiagonal<O>(f: Sum<O>, p: i32): void {
  const r = x[p] * (x[A] + x[D]) - target(p) * (target(A) + target(D));
  f.inner(A, x[p]); f.inner(p, x[A] + x[D]); f.inner(D, x[p]);
  f.square(r);
  f.dd(p, A, r + r);
  f.dd(D, p, r + r);
}

/** The entry x[p] x[q], two places from the diagonal. */
@inline function outermost<O>(f: Sum<O>, p: i32, q: i32): void {
  const r = x[p] * x[q] - target(p) * target(q);
  f.inner(p, x[q]); f.inner(q, x[p]);
  f.square(r);
  f.dd(q, p, r + r);
}

class Spmsrtls {
  @inline get width(): i32 { return 6; }
  @inline get stride(): i32 { return STRIDE; }
  @inline get firstTerm(): i32 { return -1; }
  @inline endTerm(n: i32): i32 { return (n - 1) / STRIDE; }

  @inline term<O>(f: Sum<O>): void {
    besideDiagonal<O>(f, B);
    besideDiagonal<O>(f, C);
    outermost<O>(f, B, E);
    outermost<O>(f, C, F);

    const r = (x[B] * x[C] + sq(x[D]) + x[E] * x[F]) - (target(B) * target(C) + sq(target(D)) + target(E) * target(F));
    f.inner(B, x[C]); f.inner(C, x[B]); f.inner(D, x[D] + x[D]); f.inner(E, x[F]); f.inner(F, x[E]);
    f.square(r);
    f.dd(C, B, r + r);
    f.dd(D, D, k(4) * r);
    f.dd(F, E, r + r);
  }
}

export function spmsrtls(job: Job): void {
  band<Spmsrtls>(job);
  job.vectorCount = 1;
  job.onPrepare((job: Job): void => {
    for (let i = 1; i <= job.n; i++) job.vector(TARGET)[i - 1] = scalarSin(<f64>i * i);
  });
}
