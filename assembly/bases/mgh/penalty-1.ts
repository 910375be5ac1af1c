// Moré, Garbow and Hillstrom 23. 1e-5 times the sum of (x[i] - 1)^2, plus (x.x - 1/4)^2.
import { band } from "../../drivers/band";
import { coupled } from "../../drivers/coupled";
import { A, jet, Job, k, sq, Sum } from "../../formula";
import { distanceFromOne } from "../parts";

class NearOne {
  @inline get width(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void { distanceFromOne<O>(f, A, 1e-5); }
}

class NearSphere {
  @inline inner(a: v128): void { jet(a * a, a + a, k(2)); }
  @inline outer(sum: v128): void { jet(sq(sum - k(0.25)), k(2) * (sum - k(0.25)), k(2)); }
}

export function penalty1(job: Job): void {
  band<NearOne>(job);
  coupled<NearSphere>(job);
}
