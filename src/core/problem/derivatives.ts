// The exact derivatives of f, as the judge takes them: uncounted, and each in a fresh array.
import type { CompleteSpec } from '../spec/types.js';

export interface Derivatives {
  /** Says whether the base has second derivatives that are worth asking for. */
  spec: CompleteSpec;
  gradientAt: (x: Float64Array) => Float64Array;
  diagonalAt: (x: Float64Array) => Float64Array;
  productAt: (x: Float64Array, v: Float64Array) => Float64Array;
}
