// Moré, Garbow and Hillstrom 26. With c = 1 - cos x: the sum over i of (c[1] + ... + c[n] + i c[i] - sin x[i])^2.
import { coupled } from "../../drivers/coupled";
import { cosine, index, jet, Job, k, sine, sq, useAngle } from "../../formula";

class Trigonometric {
  // Half angles give 1 - cos a without cancellation.
  @inline inner(a: v128): void {
    useAngle(k(0.5) * a);
    const c = k(2) * sq(sine());
    jet(c, k(2) * sine() * cosine(), k(1) - c);
  }

  @inline residual(a: v128): void {
    useAngle(k(0.5) * a);
    const c = k(2) * sq(sine());
    const sinA = k(2) * sine() * cosine();
    const cosA = k(1) - c;
    jet(index() * c - sinA, index() * sinA - cosA, index() * cosA + sinA);
  }
}

export function trigonometric(job: Job): void { coupled<Trigonometric>(job); }
