// z' diag(eigenvalues) z / 2, where z is x turned by an orthogonal map.
// src/core/bases/quadratic.ts fills in the tables.
import { band } from "../../drivers/band";
import { reflected } from "../../drivers/reflected";
import { A, B, C, D, Job, k, Sum, table, x } from "../../formula";

class DiagonalQuadratic {
  @inline get width(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void {
    const eigenvalue = table(0);
    const slope = eigenvalue * x[A];
    f.single(A, k(0.5) * slope * x[A], slope, eigenvalue);
  }
}

// Term t reads entry t + 1 of each table, since the terms start at -1.
const OUTER_COSINE = 0;
const OUTER_SINE = 1;
const INNER_COSINE = 2;
const INNER_SINE = 3;
const HALF_FIRST = 4;
const HALF_SECOND = 5;

/** Two layers of plane rotations: the outer turns (a, b) and (c, d), the inner then turns the middle two. */
class BandedQuadratic {
  @inline get width(): i32 { return 4; }
  @inline get stride(): i32 { return 2; }
  @inline get firstTerm(): i32 { return -1; }
  @inline endTerm(n: i32): i32 { return n / 2; }

  @inline term<O>(f: Sum<O>): void {
    const c0 = table(OUTER_COSINE, 1);
    const s0 = table(OUTER_SINE, 1);
    const c1 = table(OUTER_COSINE, 2);
    const s1 = table(OUTER_SINE, 2);
    const p = c0 * x[B] - s0 * x[A];
    const q = c1 * x[C] + s1 * x[D];
    const c = table(INNER_COSINE, 1);
    const s = table(INNER_SINE, 1);
    f.inner(A, -(c * s0)); f.inner(B, c * c0); f.inner(C, s * c1); f.inner(D, s * s1);
    f.square(c * p + s * q, table(HALF_FIRST, 1));
    f.inner(A, s * s0); f.inner(B, -(s * c0)); f.inner(C, c * c1); f.inner(D, c * s1);
    f.square(c * q - s * p, table(HALF_SECOND, 1));
  }
}

export function diagonalQuadratic(job: Job): void {
  job.vectorCount = 1;
  band<DiagonalQuadratic>(job);
}

export function bandedQuadratic(job: Job): void {
  job.vectorCount = HALF_SECOND + 1;
  band<BandedQuadratic>(job);
}

export function denseQuadratic(job: Job): void { reflected(job); }
