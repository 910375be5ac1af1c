// MINPACK-2 minimal surface over (-1/2, 1/2)^2 with Enneper's boundary: the area of two triangles for each cell.
import { BOTTOM, grid, LEFT, RIGHT, sideOf, TOP } from "../../drivers/grid";
import { A, B, C, D, Job, k, sqrt, Sum, x } from "../../formula";
import { spacing } from "../parts";

/** (h/2) sqrt(h^2 + p^2 + q^2), where p and q are the rises from the right-angled corner to the other two. */
@inline function triangle<O>(f: Sum<O>, corner: i32, first: i32, second: i32): void {
  const h = spacing();
  const p = x[first] - x[corner];
  const q = x[second] - x[corner];
  const root = sqrt(h * h + p * p + q * q);
  const inverse = k(1) / root;
  const slope = k(0.5) * h * inverse;
  f.inner(corner, -(p + q)); f.inner(first, p); f.inner(second, q);
  f.outer(k(0.5) * h * root, slope, -slope * inverse * inverse);
  f.dd(corner, corner, slope + slope);
  f.dd(first, corner, -slope); f.dd(first, first, slope);
  f.dd(second, corner, -slope); f.dd(second, second, slope);
}

class MinimalSurface {
  @inline get ring(): bool { return true; }

  @inline term<O>(f: Sum<O>): void {
    triangle<O>(f, A, B, C);
    triangle<O>(f, D, C, B);
  }
}

/** The height s^2 - t^2 of Enneper's surface over a point. Six Newton steps find (s, t) to full precision. */
export function enneper(across: f64, along: f64): f64 {
  let s = across;
  let t = -along;
  for (let step = 0; step < 6; step++) {
    const p = s + s * t * t - s * s * s / 3 - across;
    const q = -t - s * s * t + t * t * t / 3 - along;
    const ps = 1 + t * t - s * s;
    const pt = 2 * s * t;
    const qt = t * t - s * s - 1;
    const determinant = ps * qt + pt * pt;
    s -= (qt * p - pt * q) / determinant;
    t -= (ps * q + pt * p) / determinant;
  }
  return s * s - t * t;
}

function fillRing(job: Job): void {
  const side = sideOf(job.n);
  for (let i = 0; i <= side + 1; i++) {
    const place = <f64>i / (side + 1) - 0.5;
    job.vector(BOTTOM)[i] = job.vector(TOP)[i] = enneper(place, 0.5);
    job.vector(LEFT)[i] = job.vector(RIGHT)[i] = enneper(0.5, place);
  }
}

export function minimalSurface(job: Job): void {
  grid<MinimalSurface>(job);
  job.onPrepare(fillRing);
}
