// Moré, Garbow and Hillstrom 25. Sum of (x[i] - 1)^2, plus s^2 + s^4 for s = the sum of i (x[i] - 1).
import { band } from "../../drivers/band";
import { coupled } from "../../drivers/coupled";
import { A, index, jet, Job, k, sq, Sum } from "../../formula";
import { distanceFromOne } from "../parts";

class NearOne {
  @inline get width(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void { distanceFromOne<O>(f, A); }
}

class NearPlane {
  @inline inner(a: v128): void { jet(index() * (a - k(1)), index(), k(0)); }
  @inline outer(s: v128): void { jet(s * s + sq(s * s), k(2) * s + k(4) * s * s * s, k(2) + k(12) * s * s); }
}

export function variablyDimensioned(job: Job): void {
  band<NearOne>(job);
  coupled<NearPlane>(job);
}
