import { Indices, Vector } from "../simd/arrays";

/** The pattern of a lower triangle in CSR. */
@unmanaged
export class Triangle {
  n: i32;
  rowStart: Indices;
  columns: Indices;
  /** A vector that is free while the matrix is being built. */
  spare: Vector;
}
