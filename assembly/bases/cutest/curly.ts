// CUTEst CURLY10, CURLY20 and CURLY30. Sum of q^4 - 20 q^2 - 0.1 q, where q adds up x[i] and the next 10, 20 or 30.
import { sliding } from "../../drivers/sliding";
import { jet, Job, k } from "../../formula";

class Curly {
  @inline outer(q: v128): void {
    const q2 = q * q;
    jet(q2 * (q2 - k(20)) - k(0.1) * q, q * (k(4) * q2 - k(40)) - k(0.1), k(12) * q2 - k(40));
  }
}

export function curly(job: Job): void { sliding<Curly>(job); }
