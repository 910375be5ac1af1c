import { fieldError } from '../support/errors.js';
import { stream } from '../support/random.js';
import { logInterpolator } from '../wasm/maths.js';
import type { Gap, Values } from './types.js';

/** A number for each variable. */
export type PerVariable = (i: number) => number;

export function checkLength(field: string, list: { length: number }, n: number): void {
  if (list.length !== n) throw fieldError(field, `must have n = ${n} entries, but has ${list.length}.`);
}

function listOf(values: ArrayLike<number | string>, field: string, n: number): Float64Array {
  checkLength(field, values, n);
  return Float64Array.from(values as ArrayLike<number>);
}

type Range = Exclude<Values, number | ArrayLike<number>>;

const endsOf = (range: Range): readonly [number, number] =>
  'uniform' in range ? range.uniform : range.logUniform;

/** Where values are drawn, the stream is named after the field unless `streamName` says otherwise. */
export function perVariable(
  values: Exclude<Gap, 'auto'>,
  field: string,
  spec: { n: number; seed: number },
  streamName: string = field,
): PerVariable {
  const isRange = typeof values === 'object' && !('length' in values);
  const list = typeof values === 'object' && !isRange ? listOf(values, field, spec.n) : undefined;
  const [low, high] = isRange ? endsOf(values) : [list ? 0 : Number(values), 0];
  if (isRange && high - low === Infinity)
    throw fieldError(`${field}.uniform`, `is so wide that its width overflows: [${low}, ${high}].`);
  const draw = stream(spec.seed, streamName);
  const onLogScale = isRange && 'logUniform' in values ? logInterpolator(low, high) : undefined;

  // One function for all forms, so that the engine can inline it into the loops over millions of variables.
  return (i) => {
    if (!isRange) return list ? list[i] : low;
    return onLogScale ? onLogScale(draw(i)) : low + draw(i) * (high - low);
  };
}
