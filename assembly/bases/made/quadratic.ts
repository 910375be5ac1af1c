// z' diag(eigenvalues) z / 2, where z is x turned by an orthogonal map.
// src/core/bases/quadratic.ts fills in the tables.
import { band } from "../../drivers/band";
import { reflected } from "../../drivers/reflected";
import { A, B, C, D, Job, k, Sum, table, x } from "../../formula";
import { RotationTable } from "../parts";

class DiagonalQuadratic {
  @inline get width(): i32 { return 1; }

  @inline term<O>(f: Sum<O>): void {
    const eigenvalue = table(0);
    const slope = eigenvalue * x[A];
    f.single(A, k(0.5) * slope * x[A], slope, eigenvalue);
  }
}

/** Two layers of plane rotations: the outer turns (a, b) and (c, d), the inner then turns the middle two. */
class BandedQuadratic {
  @inline get width(): i32 { return 4; }
  @inline get stride(): i32 { return 2; }
  @inline get firstTerm(): i32 { return -1; }
  @inline endTerm(n: i32): i32 { return n / 2; }

  @inline term<O>(f: Sum<O>): void {
    const c0 = table(RotationTable.OuterCosine, 1);
    const s0 = table(RotationTable.OuterSine, 1);
    const c1 = table(RotationTable.OuterCosine, 2);
    const s1 = table(RotationTable.OuterSine, 2);
    const p = c0 * x[B] - s0 * x[A];
    const q = c1 * x[C] + s1 * x[D];
    const c = table(RotationTable.InnerCosine, 1);
    const s = table(RotationTable.InnerSine, 1);
    f.inner(A, -(c * s0)); f.inner(B, c * c0); f.inner(C, s * c1); f.inner(D, s * s1);
    f.square(c * p + s * q, table(RotationTable.HalfFirst, 1));
    f.inner(A, s * s0); f.inner(B, -(s * c0)); f.inner(C, c * c1); f.inner(D, c * s1);
    f.square(c * q - s * p, table(RotationTable.HalfSecond, 1));
  }
}

export function diagonalQuadratic(job: Job): void {
  job.vectorCount = 1;
  band<DiagonalQuadratic>(job);
}

export function bandedQuadratic(job: Job): void {
  job.vectorCount = RotationTable.HalfSecond + 1;
  band<BandedQuadratic>(job);
}

export function denseQuadratic(job: Job): void { reflected(job); }
