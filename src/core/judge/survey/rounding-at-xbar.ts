// What rounding alone does to f and its gradient next to xbar. No limit lies below that.
import { FREE } from '../../constraints/types.js';
import { runPass } from '../../wasm/pass.js';
import { drawBetween } from './draws.js';
import { gradientAt, widthOf, withinBounds, type Subject } from './subject.js';
import type { Units } from './units.js';

/** The changes from several variables may cancel in one probe, but hardly in all. */
const PROBES = 6;
const SAFETY = 4;
/** A long sum is off by many ulps, and a line search gives up well before its last one. */
const VALUE_ULPS = 1000;
/** The noise of f is read from so many values along a line, which ends at this share of each variable's unit. */
const NOISE_POINTS = 12;
const NOISE_REACH = 1e-6;

/** Gives a vector of zeros for the time of a measurement. */
type Take = () => Float64Array;

export function twoUlps(value: number): number {
  // The term added lies between 0.6 and 1.2 ulps, so the sum rounds to the next double.
  const size = Math.abs(value);
  return 2 * (size + 0.6 * Number.EPSILON * size - size);
}

/** What rounding may do to a value of this size, where nothing cancels in it. */
export const roundingOfValue = (value: number): number => VALUE_ULPS * Number.EPSILON * Math.abs(value);

/** The last bits of a variable. The base rounds its own coordinates too, and terms of ordinary size even where xbar is 0. */
export const grainOf = ({ xbar }: Subject, { wideUnit, length }: Units, i: number): number =>
  2 * Number.EPSILON * Math.max(Math.abs(xbar[i]), wideUnit.at(i), length.at(i));

/** By how much each entry of the gradient changes when x changes in its last bits. */
export function roundingOfGradient(subject: Subject, units: Units, take: Take): Float64Array {
  const { xbar, lower, upper, side, mayHaveKinks } = subject;
  const n = xbar.length;
  const multipliers = subject.multipliers();
  const grain = take();
  for (let i = 0; i < n; i++) grain[i] = grainOf(subject, units, i);
  const x = take();

  // The jump at a kink is no rounding, so a variable that may lie on one stays clear of its bound.
  const clearance = mayHaveKinks ? 0.5 : 0;
  for (let i = 0; i < n; i++) x[i] = withinBounds(subject, i, xbar[i] + side[i] * clearance * grain[i]);
  const atXbar = gradientAt(subject, x, take());
  const rounding = new Float64Array(n);
  for (let i = 0; i < n; i++) rounding[i] = SAFETY * Math.abs(atXbar[i] - side[i] * multipliers[i]);

  const nearby = take();
  for (let probe = 0; probe < PROBES; probe++) {
    const drawn = drawBetween(-1, 1, `rounding ${probe}`, nearby);
    const isWhole = Number(probe % 2 === 0);
    runPass('placeProbePass', [xbar, lower, upper, side, grain, drawn], [x], [isWhole, clearance]);
    gradientAt(subject, x, nearby);
    runPass('raiseByChangePass', [atXbar, nearby, rounding], [rounding], [SAFETY]);
  }
  return rounding;
}

const differencesOf = (values: number[]): number[] => values.slice(1).map((value, k) => value - values[k]);

/** Over so short a line f is a parabola, so its third differences are all noise. Moré and Wild's ECnoise rests on the same idea. */
function thirdDifferencesAlong(subject: Subject, step: Float64Array, x: Float64Array): number[] {
  const { xbar, objective } = subject;
  const multipliers = subject.multipliers();
  const values = Array.from({ length: NOISE_POINTS }, (_, k) => {
    // A multiplier would turn the rounding of its variable's steps into noise, so its share is taken off.
    const ofMultipliers = runPass('stepFromXbarPass', [xbar, step, multipliers], [x], [k]).total;
    return objective.value(x) - ofMultipliers;
  });
  return differencesOf(differencesOf(differencesOf(values))).filter(Number.isFinite);
}

/** The scatter of f next to xbar, which is far above its ulps where large terms cancel. */
export function noiseOfValue(subject: Subject, units: Units, take: Take): number {
  const { xbar, lower, upper, side } = subject;
  const n = xbar.length;
  const drawn = drawBetween(-1, 1, 'noise of f', take());
  const ofFree = take();
  const ofActive = take();
  for (let i = 0; i < n; i++) {
    const room = side[i] === FREE ? Math.min(xbar[i] - lower[i], upper[i] - xbar[i]) : widthOf(subject, i);
    // A heavy variable must not raise f so much that the rise looks like noise.
    const unit = Math.min(units.wideUnit.at(i), Math.sqrt(units.value / units.stiffness.at(i)));
    const reach = Math.max(NOISE_REACH * unit, NOISE_POINTS * grainOf(subject, units, i));
    const step = Math.min(reach, room) / NOISE_POINTS;
    if (side[i] === FREE) ofFree[i] = drawn[i] * step;
    else ofActive[i] = (side[i] * (3 + drawn[i]) * step) / 4;
  }
  // The draws are used up, and their room takes the points.
  const alongFree = thirdDifferencesAlong(subject, ofFree, drawn);
  const alongActive = side.some(Boolean) ? thirdDifferencesAlong(subject, ofActive, drawn) : [];

  // Next to a bound f may be no parabola, as log x is not. Its differences then keep their sign, and noise does not.
  const ofBothSigns = Math.min(Math.max(0, ...alongActive), -Math.min(0, ...alongActive));
  return Math.max(2 * ofBothSigns, ...alongFree.map(Math.abs));
}
