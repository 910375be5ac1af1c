// A suite's `vary`: lists of values for any fields of a spec, each named by its path, such as "transform.warp".
import { pathOfInner } from '../../core/spec/advice.js';
import { optionalSpecFields } from '../../core/spec/schema.js';
import type { Spec } from '../../core/spec/types.js';
import { fieldError } from '../../core/support/errors.js';
import { isObject } from '../../core/support/validate.js';
import { nearest, show } from '../../core/support/wording.js';
import type { Suite } from './types.js';

/** The fields that the suite's own lists set. */
const SET_BY_LIST = {
  active: ['partition.lower', 'partition.upper'],
  degenerate: ['multipliers.degenerate'],
  h: ['h.kind'],
  starts: ['start'],
  seeds: ['seed'],
} as const;

/** The key that a bare value of a field is short for. */
export const SHORT_FOR: Record<string, string | undefined> = { base: 'name', h: 'kind' };

export const isWithin = (path: string, outer: string): boolean =>
  path === outer || path.startsWith(`${outer}.`);
const overlap = (a: string, b: string): boolean => isWithin(a, b) || isWithin(b, a);

/** The rest of a path is checked with the specs that it leads to. */
function checkFirstKey(path: string): void {
  const [first] = path.split('.');
  const known = ['base', ...Object.keys(optionalSpecFields)];
  if (known.includes(first)) return;
  throw fieldError(
    'suite.vary',
    `has ${show(path)}, but a spec has no field ${show(first)}. Did you mean "${pathOfInner(first) ?? nearest(first, known)}"? ` +
      'A field is named by its whole path, such as "transform.warp".',
    'unknown-key',
  );
}

/** Of two lists that set the same field, one would be ignored. */
function checkSetOnce(path: string, suite: Suite): void {
  const otherPath = Object.keys(suite.vary!).find((other) => other !== path && overlap(path, other));
  const list = Object.entries(SET_BY_LIST).find(
    ([name, fields]) => suite[name as keyof Suite] && fields.some((field) => overlap(path, field)),
  );
  if (otherPath === undefined && list === undefined) return;
  const rival = list ? `suite.${list[0]}` : show(otherPath);
  throw fieldError('suite.vary', `has ${show(path)}, which overlaps with ${rival}. Leave one of them out.`);
}

/** The suite with its `vary` checked. Values for `base` and `n` become its `bases` and `sizes`. */
export function withVaryChecked(suite: Suite): Suite {
  if (!suite.vary) return suite;
  const { base, n, ...vary } = suite.vary;
  if (base && suite.bases) throw fieldError('suite.vary', 'has "base", which suite.bases sets too.');
  if (n && suite.sizes) throw fieldError('suite.vary', 'has "n", which suite.sizes sets too.');
  const checked = { ...suite, bases: base ?? suite.bases, sizes: n ?? suite.sizes, vary } as Suite;
  if (!checked.bases)
    throw fieldError(
      'suite.vary',
      'needs bases to cross. The problems in suite.specs are added as they are.',
    );
  for (const path of Object.keys(vary)) {
    checkFirstKey(path);
    checkSetOnce(path, checked);
  }
  return checked;
}

function withValueAt(holder: object, [key, ...rest]: string[], value: unknown): object {
  if (rest.length === 0) return { ...holder, [key]: value };
  const old = (holder as Record<string, unknown>)[key];
  const shortFor = old === undefined ? undefined : SHORT_FOR[key];
  const spelledOut = isObject(old) ? old : shortFor && { [shortFor]: old };
  return { ...holder, [key]: withValueAt(spelledOut || {}, rest, value) };
}

/** A copy of the spec with one field set. */
export const withField = (spec: Spec, path: string, value: unknown): Spec =>
  withValueAt(spec, path.split('.'), value) as Spec;
