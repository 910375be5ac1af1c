// CUTEst NONDIA. (x[1] - 1)^2 + sum for i < n of 100 (x[1] - x[i]^2)^2.
import { band } from "../../drivers/band";
import { A, Ends, FIRST, Job, Sum, useEnds } from "../../formula";
import { valley, valleyOfFirst } from "../parts";

class Nondia {
  @inline get width(): i32 { return 1; }
  @inline get firstTerm(): i32 { return 1; }
  @inline endTerm(n: i32): i32 { return n - 1; }

  @inline term<O>(f: Sum<O>): void { valley<O>(f, A, FIRST, 100); }
}

export function nondia(job: Job): void {
  band<Nondia>(job);
  useEnds(job, (f: Ends): void => {
    valleyOfFirst(f, 100);
    f.square(0, 1);
    // x[n] does not occur in f, but a NaN there should still show.
    f.square(f.n - 1, 0, 0);
  });
}
