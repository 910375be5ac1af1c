// CUTEst ENGVAL1. Sum over neighbours (a, b) of (a^2 + b^2)^2 - 4 a + 3.
import { band } from "../../drivers/band";
import { A, B, Job, Sum } from "../../formula";
import { engvall } from "../parts";

class Engval1 {
  @inline get width(): i32 { return 2; }

  @inline term<O>(f: Sum<O>): void { engvall<O>(f, A, B); }
}

export function engval1(job: Job): void { band<Engval1>(job); }
