// What rounding alone does to f and its gradient next to xbar. No tolerance below that can be met.
import { FREE } from '../constraints/types.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';
import type { Objective } from './objective.js';
import type { Yardstick } from './passes.js';

/** The changes from several variables may cancel in one probe, but hardly in all. */
const PROBES = 6;
const SAFETY = 4;
/** A long sum is off by many ulps, and a line search gives up well before its last one. */
const VALUE_ULPS = 1000;
/** The noise of f is read from so many values along a line, which ends at this share of each variable's unit. */
const NOISE_POINTS = 12;
const NOISE_REACH = 1e-6;

export interface Rounding {
  gradient: Float64Array;
  /** What the rounding of x does to f. */
  value: number;
}

export function roundingAtSolution(
  { xbar, lower, upper, side, beta, termSize, length }: Yardstick,
  gradientAt: (x: Float64Array) => Float64Array,
): Rounding {
  // The base rounds its own coordinates too, and terms of ordinary size even where xbar is 0.
  const steps = xbar.map(
    (centre, i) => 2 * Number.EPSILON * Math.max(Math.abs(centre), termSize[i], length[i]),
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

  const value = gradient.reduce((sum, entry, i) => sum + entry * steps[i], 0);
  return { gradient, value };
}

/** What rounding may do to a value of this size, where nothing cancels in it. */
export const roundingOfValue = (value: number): number => VALUE_ULPS * Number.EPSILON * Math.abs(value);

const differencesOf = (values: number[]): number[] => values.slice(1).map((value, k) => value - values[k]);

/**
 * The scatter of f next to xbar, which is far above its ulps where large terms cancel. Over so short a line f is a
 * parabola, so its third differences are all noise. Moré and Wild's ECnoise rests on the same idea.
 */
export function noiseOfValue({ xbar, lower, upper, side, unit }: Yardstick, objective: Objective): number {
  const draw = stream(0, 'noise of f');
  // An active variable stays put, since its multiplier would turn the rounding of its steps into noise.
  const step = tabulate(xbar.length, (i) => {
    if (side[i] !== FREE) return 0;
    const room = Math.min(xbar[i] - lower[i], upper[i] - xbar[i]);
    return ((2 * draw(i) - 1) * Math.min(NOISE_REACH * unit[i], room)) / NOISE_POINTS;
  });

  const x = new Float64Array(xbar.length);
  const values = Array.from({ length: NOISE_POINTS }, (_, k) => {
    for (let i = 0; i < x.length; i++) x[i] = xbar[i] + k * step[i];
    return objective.value(x);
  });
  const thirdDifferences = differencesOf(differencesOf(differencesOf(values)));
  return Math.max(0, ...thirdDifferences.filter(Number.isFinite).map(Math.abs));
}
