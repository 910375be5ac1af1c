// A problem as a vector of residuals r, whose squares add up to f. The base's rows come first, and then those of h.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { Indices, Vector } from "../simd/arrays";

/** Each has the number of the operation on f that it is most like, and shares that one's stages. */
export const enum ResidualOp {
  Values = Op.Value,
  /** The transposed Jacobian times u, which is the gradient of u . r. */
  TransposedProduct = Op.Gradient,
  Product = Op.Product,
  Jacobian = Op.Hessian,
}

/** A sparse matrix in compressed rows, with sorted columns. */
@final @unmanaged
export class SparseRows {
  rowStart: Indices;
  columns: Indices;
  values: Vector;
}

@final @unmanaged
export class Residuals {
  baseRows: i32;
  /** Whether each term reads only near its own place along x, as in programs/banded.ts. */
  isBanded: bool;

  activeCount: i32;
  /** The variables that have a row of h, in ascending order, and then two numbers beyond every variable. */
  active: Indices;
  /** Row t of h is slopes[t] (x[active[t]] - centres[t]) + offsets[t]. */
  slopes: Vector;
  centres: Vector;
  offsets: Vector;
  /** 0 where all slopes, or all centres, are the same, so that only the first are read. Otherwise all ones. */
  slopeMask: i32;
  centreMask: i32;

  // The evaluation in progress. The rows of h read x and v as the caller gave them.
  x: Vector;
  v: Vector;
  /** The vector with an entry for each row: the output, or the u of a transposed product. */
  rows: Vector;
  nextActive: i32;

  @inline get jacobian(): SparseRows { return changetype<SparseRows>(changetype<usize>(this) + offsetof<Residuals>()); }
  /** The derivatives of a formula's inner sums by x. */
  @inline get ofSums(): SparseRows {
    return changetype<SparseRows>(changetype<usize>(this.jacobian) + offsetof<SparseRows>());
  }
}

@inline export function residualsOf(job: Job): Residuals { return changetype<Residuals>(job.driverRoom); }
