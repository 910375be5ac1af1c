// CUTEst POWER. The square of the sum of i x[i]^2.
import { coupled } from "../../drivers/coupled";
import { index, jet, Job, k } from "../../formula";

class Power {
  @inline inner(a: v128): void { jet(index() * a * a, k(2) * index() * a, k(2) * index()); }
  @inline outer(sum: v128): void { jet(sum * sum, sum + sum, k(2)); }
}

export function power(job: Job): void { coupled<Power>(job); }
