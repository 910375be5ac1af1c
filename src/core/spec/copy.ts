// The spec that a problem hands out is the user's to write into, so it is a copy of the one that boxgen reads.
import { isObject } from '../support/validate.js';
import { isBaseFunction } from './parse.js';
import type { CompleteSpec } from './types.js';

const originals = new WeakMap<CompleteSpec, CompleteSpec>();

function copyOf(value: unknown): unknown {
  // A list holds either rows or plain entries, and there can be millions of those.
  if (Array.isArray(value)) return Array.isArray(value[0]) ? value.map(copyOf) : value.slice();
  if (!isObject(value)) return value;
  const copy = { ...value };
  for (const key of Object.keys(copy)) copy[key] = copyOf(copy[key]);
  return copy;
}

function copyOfBase(base: CompleteSpec['base']): unknown {
  // An own base is the user's object already.
  if (isBaseFunction(base)) return base;
  // A matrix can take gigabytes, and is never read again once it is loaded.
  if (isObject(base) && 'matrix' in base) return { ...base };
  return copyOf(base);
}

export function copyForUser(spec: CompleteSpec): CompleteSpec {
  const copy = copyOf({ ...spec, base: undefined }) as Record<string, unknown> & CompleteSpec;
  copy.base = copyOfBase(spec.base) as CompleteSpec['base'];
  originals.set(copy, spec);
  return copy;
}

/** A problem's spec as it was generated, whatever has been written into it since. */
export const originalOf = (spec: CompleteSpec): CompleteSpec => originals.get(spec) ?? spec;
