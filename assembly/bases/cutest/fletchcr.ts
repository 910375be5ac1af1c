// CUTEst FLETCHCR, the chained Rosenbrock function. Sum over neighbours (a, b) of 100 (b - a^2)^2 + (1 - a)^2.
import { band } from "../../drivers/band";
import { A, B, Job, Sum } from "../../formula";
import { distanceFromOne, valley } from "../parts";

class Fletchcr {
  @inline get width(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void {
    valley<O>(f, A, B, 100);
    distanceFromOne<O>(f, A);
  }
}

export function fletchcr(job: Job): void { band<Fletchcr>(job); }
