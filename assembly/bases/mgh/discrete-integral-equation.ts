// Moré, Garbow and Hillstrom 29. |x + K u^3|^2, with u = x[i] + i/(n + 1) + 1 and the driver's K.
import { integral } from "../../drivers/integral";
import { index, jet, Job, k, size } from "../../formula";

class DiscreteIntegralEquation {
  @inline source(a: v128): void {
    const u = a + index() * (k(1) / (size() + k(1))) + k(1);
    jet(u * u * u, k(3) * (u * u), k(6) * u);
  }
}

export function discreteIntegralEquation(job: Job): void { integral<DiscreteIntegralEquation>(job); }
