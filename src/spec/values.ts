import { fieldError } from '../support/errors.js';
import { stream } from '../support/random.js';
import { logInterpolator } from '../wasm/maths.js';
import type { Gap } from './types.js';

/** A number for each variable. */
export type PerVariable = (i: number) => number;

export function checkLength(field: string, list: { length: number }, n: number): void {
  if (list.length !== n) throw fieldError(field, `must have n = ${n} entries, but has ${list.length}.`);
}

/** Where values are drawn, the stream is named after the field unless `streamName` says otherwise. */
export function perVariable(values: Exclude<Gap, 'auto'>, field: string, spec: { n: number; seed: number }, streamName: string = field): PerVariable {
  if (typeof values !== 'object') {
    const constant = Number(values);
    return () => constant;
  }
  if ('length' in values) {
    checkLength(field, values, spec.n);
    const list = Float64Array.from(values as ArrayLike<number>);
    return (i) => list[i];
  }
  const draw = stream(spec.seed, streamName);
  if ('logUniform' in values) {
    const interpolate = logInterpolator(...values.logUniform);
    return (i) => interpolate(draw(i));
  }
  const [low, high] = values.uniform;
  if (high - low === Infinity) throw fieldError(`${field}.uniform`, `is so wide that its width overflows: [${low}, ${high}].`);
  return (i) => low + draw(i) * (high - low);
}
