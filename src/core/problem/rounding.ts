// What rounding alone does to f and its gradient next to xbar. No tolerance below that can be met.
import { stream } from '../support/random.js';
import type { Yardstick } from './passes.js';

/** The changes from several variables may cancel in one probe, but hardly in all. */
const PROBES = 6;
const SAFETY = 4;

export interface Rounding {
  gradient: Float64Array;
  value: number;
}

export function roundingAtSolution(
  { xbar, lower, upper, side, beta, baseUnit, length }: Yardstick,
  value: number,
  gradientAt: (x: Float64Array) => Float64Array,
): Rounding {
  // The base rounds its own coordinates too, and terms of ordinary size even where xbar is 0.
  const steps = xbar.map(
    (centre, i) => 2 * Number.EPSILON * Math.max(Math.abs(centre), baseUnit[i], length[i]),
  );
  const atXbar = gradientAt(xbar);
  const gradient = atXbar.map((entry, i) => SAFETY * Math.abs(side[i] ? entry - side[i] * beta(i) : entry));

  for (let probe = 0; probe < PROBES; probe++) {
    const draw = stream(probe, 'rounding');
    const nearby = xbar.map((centre, i) => {
      const direction = side[i] || (draw(i) < 0.5 ? -1 : 1);
      const share = probe % 2 === 0 ? 1 : draw(xbar.length + i);
      return Math.min(Math.max(centre + direction * share * steps[i], lower[i]), upper[i]);
    });
    gradientAt(nearby).forEach((entry, i) => {
      const change = SAFETY * Math.abs(entry - atXbar[i]);
      if (change > gradient[i] && change < Infinity) gradient[i] = change;
    });
  }

  const ofSteps = gradient.reduce((sum, entry, i) => sum + entry * steps[i], 0);
  return { gradient, value: ofSteps + SAFETY * Number.EPSILON * Math.abs(value) };
}
