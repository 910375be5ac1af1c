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

/** origin + factor * direction, in a new vector unless one is given. */
export function along(
  origin: Float64Array,
  factor: number,
  direction: Float64Array,
  out: Float64Array = new Float64Array(origin.length),
): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = origin[i] + factor * direction[i];
  return out;
}

export function weightedSquare(vector: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += weights[i] * vector[i] * vector[i];
  return sum;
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
