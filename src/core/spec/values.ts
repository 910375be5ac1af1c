import { fieldError } from '../support/errors.js';
import { keysOf, stream } from '../support/random.js';
import { constant, type PerVariable } from '../support/vectors.js';
import { logInterpolator } from '../wasm/maths.js';
import { runPass } from '../wasm/pass.js';
import type { Gap, Values } from './types.js';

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
  if (typeof values !== 'object') return constant(Number(values));
  if ('length' in values) {
    const list = listOf(values, field, spec.n);
    return (i) => list[i];
  }

  const [low, high] = endsOf(values);
  if (high - low === Infinity)
    throw fieldError(`${field}.uniform`, `is so wide that its width overflows: [${low}, ${high}].`);
  const draw = stream(spec.seed, streamName);
  if ('logUniform' in values) {
    const onLogScale = logInterpolator(low, high);
    return (i) => onLogScale(draw(i));
  }
  const keys = keysOf(spec.seed, streamName);
  return Object.assign((i: number) => low + draw(i) * (high - low), {
    fill(out: Float64Array, from: number): void {
      runPass('drawPass', [], [out], [from, ...keys, low, high - low]);
    },
  });
}
