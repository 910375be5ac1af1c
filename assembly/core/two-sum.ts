/** What rounding took from `sum` = a + b (Knuth's two-sum). */
@inline export function roundingError(a: f64, b: f64, sum: f64): f64 {
  const fromB = sum - a;
  return (a - (sum - fromB)) + (b - fromB);
}

/** The error of a sum that overflowed is NaN, and must not hide the infinity. */
@inline export function corrected(sum: f64, error: f64): f64 { return isNaN(error) ? sum : sum + error; }
