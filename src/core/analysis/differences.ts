/** Derivatives by finite differences, each with a bound on its error. */
export interface Estimates {
  values: Float64Array;
  errors: Float64Array;
}

const FIRST_STEP = 1e-2;
const STEPS = 14;
const SHRINK = 4;
/** An estimate this accurate, relative to its size, ends the search. */
const GOOD_ENOUGH = 1e-9;

/**
 * The derivatives of every entry of `evaluate(x)` by x[i]: central differences with Richardson extrapolation, for
 * shrinking steps. Each entry keeps the step at which truncation and rounding together are least.
 */
export function differentiate(
  evaluate: (x: Float64Array) => Float64Array,
  x: Float64Array,
  i: number,
): Estimates {
  const centre = x[i];
  const at = (value: number): Float64Array => {
    x[i] = value;
    return evaluate(x);
  };
  let best: Estimates | undefined;
  let differences: Float64Array | undefined;
  let extrapolated: Float64Array | undefined;
  for (
    let count = 0, step = FIRST_STEP * Math.max(1, Math.abs(centre)), open = true;
    count < STEPS && open;
    count++, step /= SHRINK
  ) {
    const ahead = at(centre + step);
    const behind = at(centre - step);
    const width = centre + step - (centre - step);
    const { length } = ahead;
    best ??= { values: new Float64Array(length).fill(NaN), errors: new Float64Array(length).fill(Infinity) };
    differences ??= new Float64Array(length).fill(NaN);
    extrapolated ??= new Float64Array(length).fill(NaN);
    open = false;
    for (let k = 0; k < length; k++) {
      const difference = (ahead[k] - behind[k]) / width;
      const value = difference + (difference - differences[k]) / (SHRINK * SHRINK - 1);
      const rounding = (4 * Number.EPSILON * Math.abs(ahead[k])) / width;
      const error = Math.abs(value - extrapolated[k]) + rounding;
      if (error < best.errors[k]) {
        best.values[k] = value;
        best.errors[k] = error;
      }
      open ||= best.errors[k] > Math.max(GOOD_ENOUGH * Math.abs(best.values[k]) || 0, SHRINK * rounding || 0);
      differences[k] = difference;
      extrapolated[k] = value;
    }
  }
  x[i] = centre;
  return best!;
}
