// CUTEst SPARSINE and SPARSQUR. Sum of i s^2 / 2, where s adds up sin(x[j]), or x[j]^2 / 2, for
// j = i, 2i, 3i, 5i, 7i and 11i, wrapped around n.
import { link, scattered } from "../../drivers/scattered";
import { cosine, index, jet, Job, k, sine, useAngle } from "../../formula";

@inline function weightedSquare(s: v128): void { jet(k(0.5) * (index() * s) * s, index() * s, index()); }

function linkMultiples(job: Job): void {
  link(job, 1, 1); link(job, 2, 1); link(job, 3, 1); link(job, 5, 1); link(job, 7, 1); link(job, 11, 1);
}

class Sparsine {
  @inline get width(): i32 { return 6; }
  @inline outer(s: v128): void { weightedSquare(s); }

  @inline inner(a: v128): void {
    useAngle(a);
    jet(sine(), cosine(), -sine());
  }
}

class Sparsqur {
  @inline get width(): i32 { return 6; }
  @inline outer(s: v128): void { weightedSquare(s); }
  @inline inner(a: v128): void { jet(k(0.5) * a * a, a, k(1)); }
}

export function sparsine(job: Job): void {
  linkMultiples(job);
  scattered<Sparsine>(job);
}

export function sparsqur(job: Job): void {
  linkMultiples(job);
  scattered<Sparsqur>(job);
}
