// Arithmetic on whole vectors.

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target += factor * source */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** A new vector: origin + factor * direction. */
export function along(origin: Float64Array, factor: number, direction: Float64Array): Float64Array {
  const result = origin.slice();
  addScaled(result, factor, direction);
  return result;
}

/** NaN if any entry is. */
export function maxNorm(vector: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < vector.length; i++) {
    // A branch that is nearly never taken is much quicker than Math.max on every entry.
    if (!(Math.abs(vector[i]) <= largest)) largest = Math.max(largest, Math.abs(vector[i]));
  }
  return largest;
}
