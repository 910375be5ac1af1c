// MINPACK-2 steady-state combustion (the Bratu problem), with lambda = 5: half the squared differences along the
// grid lines, less lambda h^2 exp(u) for each cell. The cells that start on the ring supply the problem's constant.
import { grid } from "../../drivers/grid";
import { A, B, C, exp, Job, k, sq, Sum, x } from "../../formula";
import { spacing, spring } from "../parts";

class Combustion {
  @inline get ring(): bool { return true; }

  @inline term<O>(f: Sum<O>): void {
    const heat = k(-5) * sq(spacing()) * exp(x[A]);
    spring<O>(f, B, A, k(1));
    spring<O>(f, C, A, k(1));
    f.single(A, heat, heat, heat);
  }
}

export function combustion(job: Job): void { grid<Combustion>(job); }
