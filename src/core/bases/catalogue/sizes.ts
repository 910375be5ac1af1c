import { fieldError, type BoxgenError } from '../../support/errors.js';
import { MAX_N } from '../../support/limits.js';
import { grouped } from '../../support/wording.js';

/** The valid n: min, min + step, ... up to max; or, with `square`, the perfect squares in that range. */
export interface Sizes {
  min: number;
  max: number;
  step: number;
  square: boolean;
}

export const from = (min: number, step: number = 1): Sizes => ({
  min,
  max: MAX_N - ((MAX_N - min) % step),
  step,
  square: false,
});
export const between = (min: number, max: number): Sizes => ({ min, max, step: 1, square: false });
export const exactly = (n: number): Sizes => between(n, n);

export function squaresFrom(min: number): Sizes {
  const side = Math.floor(Math.sqrt(MAX_N));
  return { min, max: side * side, step: 1, square: true };
}

/** The valid sizes next to n, in ascending order: just n if it is valid. */
function sizesAround({ min, max, step, square }: Sizes, n: number): number[] {
  if (n <= min) return [min];
  if (n >= max) return [max];
  const side = Math.floor(Math.sqrt(n));
  const below = square ? side * side : n - ((n - min) % step);
  return below === n ? [n] : [below, square ? (side + 1) * (side + 1) : below + step];
}

/** The smaller one on a tie. */
export function nearestSize(sizes: Sizes, n: number): number {
  return sizesAround(sizes, n).reduce((best, size) =>
    Math.abs(size - n) < Math.abs(best - n) ? size : best,
  );
}

export function describeSizes({ min, max, step, square }: Sizes): string {
  if (min === max) return String(min);
  if (square) return `a square, from ${min}`;
  if (max + step <= MAX_N) return `${min} to ${grouped(max)}`;
  if (step === 1) return `${min} or more`;
  if (min % step !== 0) return `${min}, ${min + step}, ${min + 2 * step}, ...`;
  return `${step === 2 ? 'even' : `a multiple of ${step}`}, from ${min}`;
}

export interface SizeNotes {
  /** The reason for a low `sizes.max`. */
  whyNoLarger?: string;
  /** For a base of one size, the base that extends it to any. */
  scalableAs?: string;
}

export function checkSize(
  name: string,
  sizes: Sizes,
  n: number | undefined,
  { whyNoLarger, scalableAs }: SizeNotes = {},
): number {
  if (n === undefined) {
    if (sizes.min === sizes.max) return sizes.min;
    throw fieldError('n', `is missing. For ${name} it must be ${describeSizes(sizes)}.`, 'invalid-size');
  }
  const around = sizesAround(sizes, n);
  if (around[0] === n) return n;
  if (n > sizes.max && whyNoLarger)
    throw fieldError('n', `is ${n}, but ${name} stops at n = ${sizes.max}: ${whyNoLarger}.`, 'too-large');
  const advice = scalableAs && `For other sizes, use ${scalableAs}.`;
  throw sizeError(name, n, { ...sizes, inWords: describeSizes(sizes) }, around, advice);
}

/** @param around the valid sizes next to n */
export function sizeError(
  name: string,
  n: number,
  { min, max, inWords }: { min: number; max: number; inWords: string },
  around: number[],
  advice?: string,
): BoxgenError {
  if (n > MAX_N && min < max) {
    return fieldError(
      'n',
      `is ${grouped(n)}, above the limit of ${grouped(MAX_N)} variables. The largest for ${name} is ${max}.`,
      'too-large',
    );
  }
  const nearest =
    around.length === 1
      ? `The nearest valid n is ${around[0]}.`
      : `The nearest valid sizes are ${around.join(' and ')}.`;
  const remedy = advice ? `${nearest} ${advice}` : nearest;
  return fieldError('n', `is ${n}, but for ${name} it must be ${inWords}. ${remedy}`, 'invalid-size');
}
