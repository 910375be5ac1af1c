import { fieldError } from './errors.js';
import { show } from './wording.js';

/* eslint-disable @typescript-eslint/ban-ts-comment, @typescript-eslint/no-explicit-any */
/**
 * An array that boxgen hands out. It can be assigned to and from any Float64Array, whatever the type of its buffer.
 * TypeScript before 5.7 has no such type parameter, and takes the whole as `any`.
 * @ts-ignore */
export type Doubles = Float64Array<any>;
/* eslint-enable */

export type Vector = Float64Array | number[];
export type ReadonlyVector = Float64Array | readonly number[];

/** Also recognises arrays from another realm, as some test runners make. */
export function isFloat64Array(value: unknown): value is Float64Array {
  return value instanceof Float64Array || Object.prototype.toString.call(value) === '[object Float64Array]';
}

export function checkOutput(name: string, vector: unknown, n: number): asserts vector is Vector {
  if (!isFloat64Array(vector) && !Array.isArray(vector)) {
    throw fieldError(
      name,
      `must be a Float64Array or an array of ${n} numbers, but is ${show(vector)}.`,
      'invalid-vector',
    );
  }
  if (vector.length !== n)
    throw fieldError(name, `must have length ${n}, but has length ${vector.length}.`, 'invalid-vector');
}

export function checkInput(name: string, vector: unknown, n: number): asserts vector is ReadonlyVector {
  checkOutput(name, vector, n);
  if (!Array.isArray(vector)) return;
  for (let i = 0; i < n; i++) {
    if (typeof vector[i] !== 'number')
      throw fieldError(`${name}[${i}]`, `must be a number, but is ${show(vector[i])}.`, 'invalid-vector');
  }
}

/** By a loop, since `set` is ten times as slow on an array of boxed numbers, as `[...x]` makes. */
export function copyFrom(source: ReadonlyVector, target: Float64Array): void {
  if (Array.isArray(source)) for (let i = 0; i < target.length; i++) target[i] = source[i];
  else target.set(source);
}

export function copyInto(target: Vector, source: Float64Array): void {
  if (Array.isArray(target)) for (let i = 0; i < source.length; i++) target[i] = source[i];
  else target.set(source);
}

/** A number for each variable. Where it has `fill`, that gives many at once, which is much faster. */
export interface PerVariable {
  (i: number): number;
  fill?: (out: Float64Array, from: number) => void;
}

export const constant = (value: number): PerVariable =>
  Object.assign(() => value, { fill: (out: Float64Array) => void out.fill(value) });

/** Sets out[k] to entry(from + k). */
export function fillWith(out: Float64Array, entry: PerVariable, from: number = 0): Float64Array {
  if (entry.fill) entry.fill(out, from);
  else for (let k = 0; k < out.length; k++) out[k] = entry(from + k);
  return out;
}

export const tabulate = (n: number, entry: PerVariable): Float64Array => fillWith(new Float64Array(n), entry);
