// MINPACK-2 elastic-plastic torsion, with c = 5: half the squared differences along the grid lines, less c h^2 u at
// each node.
import { grid } from "../../drivers/grid";
import { A, B, C, Job, k, sq, Sum, x } from "../../formula";
import { spacing, spring } from "../parts";

class Torsion {
  @inline get ring(): bool { return true; }

  @inline term<O>(f: Sum<O>): void {
    const load = k(-5) * sq(spacing());
    spring<O>(f, B, A, k(1));
    spring<O>(f, C, A, k(1));
    f.add(load * x[A]);
    f.d(A, load);
  }
}

export function torsion(job: Job): void { grid<Torsion>(job); }
