// CUTEst EXTROSNB. (x[1] - 1)^2 + sum over neighbours (a, b) of 100 (b - a^2)^2.
import { band } from "../../drivers/band";
import { A, B, Ends, Job, Sum, useEnds } from "../../formula";
import { valley } from "../parts";

class Extrosnb {
  @inline get width(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void { valley<O>(f, A, B, 100); }
}

export function extrosnb(job: Job): void {
  band<Extrosnb>(job);
  useEnds(job, (f: Ends): void => f.square(0, 1));
}
