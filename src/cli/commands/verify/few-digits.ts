// Finds out whether a point fails only because its file has too few digits.
import type { Tolerances } from '../../../core/judge/index.js';
import type { Problem } from '../../../core/problem/methods/types.js';

/** Fewer digits than this are as likely to be exact, as in 0.5, as rounded. */
const FEWEST_DIGITS = 4;
const FULL_DIGITS = 16;

interface Rounding {
  description: string;
  /** How far the number may have been from `value` before it was written. */
  reach(value: number): number;
}

function digitsOf(value: number): { digits: number; exponent: number } {
  const [mantissa, exponent] = Math.abs(value).toExponential().split('e');
  return { digits: mantissa.replace('.', '').length, exponent: Number(exponent) };
}

/** Formats fix either the significant digits or the decimals. The longest of each in the point shows both. */
function decimalRounding(x: Float64Array): Rounding | undefined {
  let mostDigits = 0;
  let lastPlace = 0;
  for (const value of x) {
    const { digits, exponent } = digitsOf(value);
    if (digits >= FULL_DIGITS) return undefined;
    mostDigits = Math.max(mostDigits, digits);
    lastPlace = Math.min(lastPlace, exponent - digits + 1);
  }
  if (mostDigits < FEWEST_DIGITS) return undefined;
  return {
    description: `have at most ${mostDigits} digits`,
    reach(value: number): number {
      const ownLastPlace = value === 0 ? lastPlace : digitsOf(value).exponent - mostDigits + 1;
      return 10 ** Math.max(lastPlace, ownLastPlace) / 2;
    },
  };
}

function singlePrecision(x: Float64Array): Rounding | undefined {
  if (x.some((value) => Math.fround(value) !== value)) return undefined;
  return { description: 'are in single precision', reach: (value) => Math.abs(value) * 2 ** -24 };
}

/** For a point that is not solved: a note, if another point that rounds to the same numbers is. */
export function fewDigitsNote(problem: Problem, x: Float64Array, tolerances: Tolerances): string | undefined {
  const saved = decimalRounding(x) ?? singlePrecision(x);
  if (!saved) return undefined;
  const solution = problem.solution.x;
  const nearest = x.map((value, i) => {
    const reach = saved.reach(value);
    return Math.min(Math.max(solution[i], value - reach), value + reach);
  });
  if (problem.verify(nearest, tolerances).status !== 'solved') return undefined;
  return `Rounding in the file can explain this: its numbers ${saved.description}, and a point that rounds to them is solved. Save 17 digits, or loosen the tolerances.`;
}
