// CUTEst LIARWHD. Sum of 4 (x[i]^2 - x[1])^2 + (x[i] - 1)^2.
import { band } from "../../drivers/band";
import { A, Ends, FIRST, Job, Sum, useEnds } from "../../formula";
import { distanceFromOne, valley, valleyOfFirst } from "../parts";

class Liarwhd {
  @inline get width(): i32 { return 1; }
  @inline get firstTerm(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void {
    valley<O>(f, A, FIRST, 4);
    distanceFromOne<O>(f, A);
  }
}

export function liarwhd(job: Job): void {
  band<Liarwhd>(job);
  useEnds(job, (f: Ends): void => {
    valleyOfFirst(f, 4);
    f.square(0, 1);
  });
}
