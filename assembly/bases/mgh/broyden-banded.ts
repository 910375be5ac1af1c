// Moré, Garbow and Hillstrom 31. Sum of (x[i] (2 + 5 x[i]^2) + 1 - the sum of x[j] (1 + x[j]))^2, where j runs over
// the five variables before i and the one after. Slot F holds x[i].
import { band } from "../../drivers/band";
import { A, B, C, D, E, F, G, Job, k, Sum, x } from "../../formula";

@inline function neighbour<O>(f: Sum<O>, p: i32): v128 {
  f.inner(p, k(-1) - k(2) * x[p]);
  return x[p] * (k(1) + x[p]);
}

class BroydenBanded {
  @inline get width(): i32 { return 7; }
  @inline get firstTerm(): i32 { return -5; }
  @inline endTerm(n: i32): i32 { return n - 5; }

  @inline term<O>(f: Sum<O>): void {
    const own = x[F];
    const others = neighbour<O>(f, A) + neighbour<O>(f, B) + neighbour<O>(f, C)
      + neighbour<O>(f, D) + neighbour<O>(f, E) + neighbour<O>(f, G);
    const r = own * (k(2) + k(5) * (own * own)) + k(1) - others;
    const bend = k(-4) * r;
    f.inner(F, k(2) + k(15) * (own * own));
    f.square(r);
    f.dd(A, A, bend); f.dd(B, B, bend); f.dd(C, C, bend); f.dd(D, D, bend); f.dd(E, E, bend); f.dd(G, G, bend);
    f.dd(F, F, k(60) * r * own);
  }
}

export function broydenBanded(job: Job): void { band<BroydenBanded>(job); }
