// The change of variables y = scale (x - shift), and what it does to a base's minimiser, start and domain.
import type { Box, Domain } from '../../constraints/types.js';
import type { CompleteSpec } from '../../spec/types.js';
import { perVariable } from '../../spec/values.js';
import { fieldError } from '../../support/errors.js';
import { fillWith, type PerVariable } from '../../support/vectors.js';

export interface Transform {
  shift: Float64Array;
  /** Absent where it is 1 throughout, which spares its memory. */
  scale?: Float64Array;
}

/** How far rounding xbar may move the base's minimiser, relative to max(1, its size). */
const WORST_ROUNDING = 1e-9;

export const scaleAt = ({ scale }: Transform, i: number): number => (scale ? scale[i] : 1);

const fromBase = (transform: Transform, y: number, i: number): number =>
  transform.shift[i] + y / scaleAt(transform, i);

export const toBase = (transform: Transform, x: number, i: number): number =>
  scaleAt(transform, i) * (x - transform.shift[i]);

export function changesVariables({ transform }: CompleteSpec): boolean {
  if (!transform) return false;
  const { shift, scale, factor, warp } = transform;
  if (warp) return true;
  const isForOtherFields = factor !== undefined || warp !== undefined;
  return !(isForOtherFields && shift === 0 && scale === 1);
}

/** For a spec that changes its variables. */
export function drawTransform(spec: CompleteSpec, room: Required<Transform>): Transform {
  const given = spec.transform!;
  const shift = fillWith(room.shift, perVariable(given.shift, 'transform.shift', spec));
  if (given.scale === 1) return { shift };
  const scale = fillWith(room.scale, perVariable(given.scale, 'transform.scale', spec));
  if (scale.includes(0))
    throw fieldError('transform.scale', `must not be 0, but is for variable ${scale.indexOf(0)}.`);
  return scale.every((entry) => entry === 1) ? { shift } : { shift, scale };
}

export function moveMinimiser(minimiser: Float64Array, transform: Transform): void {
  for (let i = 0; i < minimiser.length; i++) {
    const y = minimiser[i];
    const x = fromBase(transform, y, i);
    minimiser[i] = x;
    if (Math.abs(toBase(transform, x, i) - y) <= WORST_ROUNDING * Math.max(1, Math.abs(y))) continue;
    throw fieldError(
      'transform',
      `gives variable ${i} the shift ${transform.shift[i]} and the scale ${scaleAt(transform, i)}, with which no double ` +
        'is near enough to the solution. Keep |shift * scale| below about 1e6.',
    );
  }
}

export function moveStart(start: PerVariable, transform: Transform): PerVariable {
  function fill(out: Float64Array, from: number): void {
    fillWith(out, start, from);
    for (let k = 0; k < out.length; k++) out[k] = fromBase(transform, out[k], from + k);
  }
  return Object.assign((i: number) => fromBase(transform, start(i), i), { fill });
}

export function boxInBase({ lower, upper }: Box, transform: Transform): Box {
  const ends = [lower, upper].map((bounds) => bounds.map((bound, i) => toBase(transform, bound, i)));
  return {
    lower: ends[0].map((end, i) => Math.min(end, ends[1][i])),
    upper: ends[0].map((end, i) => Math.max(end, ends[1][i])),
  };
}

export function moveDomain(domain: Domain, transform: Transform): Domain {
  const limit =
    (sameWay: 'lower' | 'upper', reversed: 'lower' | 'upper') =>
    (i: number): number =>
      fromBase(transform, domain[scaleAt(transform, i) > 0 ? sameWay : reversed](i), i);
  return { ...domain, lower: limit('lower', 'upper'), upper: limit('upper', 'lower') };
}
