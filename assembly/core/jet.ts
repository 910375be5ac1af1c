import { Register } from "../simd/registers";

/** Hands the value and the first two derivatives of a function of one variable to the driver. */
@inline export function jet(value: v128, slope: v128, curvature: v128): void {
  Register.value = value;
  Register.slope = slope;
  Register.curvature = curvature;
}
