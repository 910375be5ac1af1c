import * as v from 'valibot';
import { toms774Fields } from '../spec/schema.js';
import type { Spec, Toms774Parameters } from '../spec/types.js';
import { fieldError } from '../support/errors.js';
import { fields, isObject, validate } from '../support/validate.js';
import { generate } from './generate.js';
import type { GenerateOptions, Problem } from './methods/types.js';

// generate checks base and n.
const parameterFields = { base: v.optional(v.unknown()), n: v.unknown(), ...toms774Fields };

function withKnownCase(parameters: Record<string, unknown>): Record<string, unknown> {
  const renamed = new Map<string, unknown>();
  for (const [given, value] of Object.entries(parameters)) {
    const key =
      Object.keys(parameterFields).find((known) => known.toLowerCase() === given.toLowerCase()) ?? given;
    if (renamed.has(key)) throw fieldError(key, 'is given twice, in different letter cases.');
    renamed.set(key, value);
  }
  return Object.fromEntries(renamed);
}

export function specOfToms774(parameters: unknown): Spec {
  const renamed = isObject(parameters) ? withKnownCase(parameters) : parameters;
  const {
    base = 'extended-rosenbrock',
    n,
    ...toms774
  } = validate<Toms774Parameters>(fields(parameterFields), renamed, '', 'invalid-spec');
  return { base, n, toms774 };
}

/** Builds the problem that ACM Algorithm 774 builds from the same parameters. Keys may be in any letter case. */
export function generateToms774(
  parameters: Toms774Parameters | Record<string, unknown>,
  options?: GenerateOptions,
): Problem {
  return generate(specOfToms774(parameters), options);
}
