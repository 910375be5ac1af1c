// How far xbar may be from the true solution, in the problem's coordinates.
import type { Minimum } from '../../bases/base.js';
import { scaleAt, toBase, type Transform } from './transform.js';

export interface PlacedAccuracy {
  /** The largest error of a variable, as a share of its size. Infinite where there is no bound. */
  error: number;
  /** A bound for each variable. Absent where xbar is exact but for its rounding, and where `error` is infinite. */
  errors?: Float64Array;
}

const WORTH_A_WARNING = 1e-8;

/** A transform adds the rounding of xbar to the errors of the base's own minimiser. */
export function placeAccuracy(
  { accuracy }: Minimum,
  xbar: Float64Array,
  transform?: Transform,
): PlacedAccuracy {
  // A copy, so that the memory of the search can go.
  const errors = accuracy.errors?.slice();
  if (!transform) return { error: accuracy.error, errors };
  let largest = 0;
  for (let i = 0; i < xbar.length; i++) {
    const scale = Math.abs(scaleAt(transform, i));
    const y = toBase(transform, xbar[i], i);
    const rounding = y === 0 ? 0 : Number.EPSILON * (Math.abs(xbar[i]) * scale + Math.abs(y));
    largest = Math.max(largest, rounding / (accuracy.lengths?.[i] ?? Math.max(Math.abs(y), 1)));
    if (errors) errors[i] = (errors[i] + rounding) / scale;
  }
  return { error: accuracy.error + largest, errors };
}

/** Rounded up, so that it stays a bound. */
export function errorInWords(error: number): string {
  if (error === 0 || error === Infinity) return error === 0 ? '0' : 'no bound';
  const nearest = error.toExponential(0);
  const [digit, exponent] = nearest.split('e').map(Number);
  return Number(nearest) >= error ? nearest : Number(`${digit + 1}e${exponent}`).toExponential(0);
}

export function accuracyWarnings({ error }: PlacedAccuracy): string[] {
  if (error <= WORTH_A_WARNING) return [];
  if (error === Infinity) {
    return ['The solution has no error bound: it could not be shown to be an isolated minimiser.'];
  }
  return [`The solution is only known to within ${errorInWords(error)} of its variables' sizes.`];
}
