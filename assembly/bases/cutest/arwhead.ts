// CUTEst ARWHEAD. Sum for i < n of (x[i]^2 + x[n]^2)^2 - 4 x[i] + 3.
import { band } from "../../drivers/band";
import { A, Job, LAST, Sum } from "../../formula";
import { engvall } from "../parts";

class Arwhead {
  @inline get width(): i32 { return 1; }
  @inline endTerm(n: i32): i32 { return n - 1; }

  @inline term<O>(f: Sum<O>): void { engvall<O>(f, A, LAST); }
}

export function arwhead(job: Job): void { band<Arwhead>(job); }
