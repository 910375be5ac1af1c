// Moré, Garbow and Hillstrom 33 and 34, with m = 2n residuals j s - 1. In 33, s is the sum of i x[i] and j runs to m.
// In 34, s leaves out x[1] and x[n], j runs to m - 2, and two more residuals are -1.
import { coupled } from "../../drivers/coupled";
import { index, jet, Job, k, keep, less, size } from "../../formula";

/** The sum of (j s - 1)^2 for j = 1..count, with its square completed, plus a constant. */
@inline function multiplesOf(s: v128, count: v128, constant: f64): void {
  const odd = k(2) * count + k(1);
  const weight = count * (count + k(1)) * odd / k(6);
  const r = s - k(3) / odd;
  jet(weight * r * r + count * (count - k(1)) / (k(2) * odd) + k(constant), k(2) * weight * r, k(2) * weight);
}

class LinearRank1 {
  @inline inner(a: v128): void { jet(index() * a, index(), k(0)); }
  @inline outer(s: v128): void { multiplesOf(s, k(2) * size(), 0); }
}

class LinearRank1Zero {
  @inline outer(s: v128): void { multiplesOf(s, k(2) * size() - k(2), 2); }

  @inline inner(a: v128): void {
    const weight = keep(less(k(1), index()), keep(less(index(), size()), index()));
    jet(weight * a, weight, k(0));
  }
}

export function linearRank1(job: Job): void { coupled<LinearRank1>(job); }
export function linearRank1Zero(job: Job): void { coupled<LinearRank1Zero>(job); }
