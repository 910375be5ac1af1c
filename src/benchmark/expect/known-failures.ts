// The option `except` of expectSolves: the problems on which a solver is known to fail.
import * as v from 'valibot';
import { settledSpec } from '../../core/problem/generate.js';
import { isBaseFunction, isResidualBase } from '../../core/spec/parse.js';
import type { CompleteSpec, Spec } from '../../core/spec/types.js';
import { BoxgenError, fieldError } from '../../core/support/errors.js';
import { isObject, validate } from '../../core/support/validate.js';
import { nearest, show } from '../../core/support/wording.js';
import { canonical } from '../run/identity.js';

export interface KnownFailure {
  /** Absent if it was given as a spec. */
  label?: string;
  /** The places in the suite of the problems that it covers. */
  places: number[];
}

const exceptSchema = v.array(
  v.custom((entry) => typeof entry === 'string' || isObject(entry), 'a label or a spec'),
  'an array of labels and specs',
);

const placesWhere = (specs: CompleteSpec[], fits: (spec: CompleteSpec) => boolean): number[] =>
  [...specs.keys()].filter((k) => fits(specs[k]));

function byLabel(label: string, specs: CompleteSpec[], field: string): KnownFailure {
  const places = placesWhere(specs, (spec) => spec.label === label);
  if (places.length > 0) return { label, places };
  const labels = specs.flatMap((spec) => spec.label ?? []);
  const advice = labels.length > 0 ? `Did you mean ${show(nearest(label, labels))}?` : 'Give a spec instead.';
  throw fieldError(
    field,
    `is ${show(label)}, but no problem of the suite has that label. ${advice}`,
    'invalid-argument',
  );
}

function settled(given: Spec, field: string): CompleteSpec {
  try {
    return settledSpec(given);
  } catch (cause) {
    if (!(cause instanceof BoxgenError)) throw cause;
    throw new BoxgenError(cause.code, `${field} is not a whole spec: ${cause.message}`, { field, cause });
  }
}

function functionOf({ base }: CompleteSpec): unknown {
  if (isResidualBase(base)) return base.residuals;
  return isBaseFunction(base) ? base.value : undefined;
}

function bySpec(given: Spec, specs: CompleteSpec[], field: string): KnownFailure {
  const wanted = settled(given, field);
  const key = canonical(wanted);
  // A spec without a label stands for its problem under any label.
  const keyOf = (spec: CompleteSpec): string => canonical({ ...spec, label: wanted.label && spec.label });
  const places = placesWhere(specs, (spec) => keyOf(spec) === key && functionOf(spec) === functionOf(wanted));
  if (places.length > 0) return { places };
  throw fieldError(
    field,
    'is no problem of the suite. Copy its spec from the failure, with every field.',
    'invalid-argument',
  );
}

/** An entry that covers nothing is refused, since it is a slip or is out of date. */
export function knownFailuresIn(specs: CompleteSpec[], except: readonly (string | Spec)[]): KnownFailure[] {
  validate(exceptSchema, except, 'options.except', 'invalid-argument');
  return except.map((entry, k) => {
    const field = `options.except[${k}]`;
    return typeof entry === 'string' ? byLabel(entry, specs, field) : bySpec(entry, specs, field);
  });
}
