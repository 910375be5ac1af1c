// CUTEst GENROSE. 1 + sum over neighbours (a, b) of 100 (b - a^2)^2 + (b - 1)^2.
import { band } from "../../drivers/band";
import { A, B, Ends, Job, Sum, useEnds } from "../../formula";
import { distanceFromOne, valley } from "../parts";

class Genrose {
  @inline get width(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    valley<O>(f, A, B, 100);
    distanceFromOne<O>(f, B);
  }
}

export function genrose(job: Job): void {
  band<Genrose>(job);
  useEnds(job, (f: Ends): void => f.add(1));
}
