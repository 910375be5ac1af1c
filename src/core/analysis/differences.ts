/** Derivatives by finite differences, each with a bound on its error. */
export interface Estimates {
  values: Float64Array;
  errors: Float64Array;
}

export type Evaluate = (x: Float64Array) => Float64Array;

/** As a share of the variable's length. */
const FIRST_STEP = 1e-2;
const STEPS = 14;
const SHRINK = 4;
/** An estimate this accurate, relative to its size, ends a quick search. */
const GOOD_ENOUGH = 1e-9;
/** An estimate this accurate overrules one from a longer step, which may have stepped over whole waves of f. */
const TRUSTED = 1e-4;
/** The first steps of a careful search, as shares of the usual one. No two have a simple ratio. */
const OTHER_STEPS = [0.83, 0.59, 0.47, 0.31];

/**
 * Central differences with Richardson extrapolation, for shrinking steps. Each entry keeps the step at which truncation
 * and rounding together are least.
 */
function search(
  evaluate: Evaluate,
  x: Float64Array,
  i: number,
  firstStep: number,
  quick: boolean,
): Estimates {
  const centre = x[i];
  const at = (value: number): Float64Array => {
    x[i] = value;
    return evaluate(x);
  };
  const middle = at(centre);
  const { length } = middle;
  const filled = (value: number): Float64Array => new Float64Array(length).fill(value);
  const values = filled(NaN);
  const errors = filled(Infinity);
  const differences = filled(NaN);
  const extrapolated = filled(NaN);

  for (
    let count = 0, step = firstStep, open = true;
    count < STEPS && (open || !quick);
    count++, step /= SHRINK
  ) {
    const width = centre + step - (centre - step);
    if (width === 0) break;
    const ahead = at(centre + step);
    const behind = at(centre - step);
    open = false;
    for (let k = 0; k < ahead.length; k++) {
      // A change that vanishes altogether was lost to rounding inside f, and does not show a derivative of 0.
      if (ahead[k] === behind[k] && Math.abs(values[k]) > 0) continue;

      const difference = (ahead[k] - behind[k]) / width;
      const value = difference + (difference - differences[k]) / (SHRINK * SHRINK - 1);
      // The two steps differ by the rounding of x, which shows where f bends.
      const bend = Math.abs(ahead[k] + behind[k] - 2 * middle[k]) || 0;
      const lopsided = (bend * firstStep) / (FIRST_STEP * step);
      const rounding = (4 * Number.EPSILON * (Math.abs(ahead[k]) + lopsided)) / width;
      const error = Math.abs(value - extrapolated[k]) + rounding;
      const overrules =
        error < TRUSTED * Math.abs(value) && Math.abs(value - values[k]) > Math.abs(value) / 2;
      if (error < errors[k] || overrules) {
        values[k] = value;
        errors[k] = error;
      }
      open ||= errors[k] > Math.max(GOOD_ENOUGH * Math.abs(values[k]) || 0, SHRINK * rounding || 0);
      differences[k] = difference;
      extrapolated[k] = value;
    }
  }
  x[i] = centre;
  return { values, errors };
}

/** The derivatives by x[i] of the entries of `evaluate(x)`. */
export function differentiate(evaluate: Evaluate, x: Float64Array, i: number, length: number): Estimates {
  return search(evaluate, x, i, FIRST_STEP * length, true);
}

/** One search can be misled by rounding that happens to repeat. Several with unrelated steps then disagree. */
export function differentiateCarefully(
  evaluate: Evaluate,
  x: Float64Array,
  i: number,
  length: number,
): Estimates {
  const { values, errors } = search(evaluate, x, i, FIRST_STEP * length, false);
  for (const share of OTHER_STEPS) {
    const other = search(evaluate, x, i, share * FIRST_STEP * length, false);
    other.values.forEach((value, k) => {
      errors[k] = Math.max(errors[k], other.errors[k], Math.abs(value - values[k]));
    });
  }
  return { values, errors };
}
