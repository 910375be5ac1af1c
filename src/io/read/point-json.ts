// A point in JSON: an array, or an object that holds one.
import { fieldError } from '../../core/support/errors.js';
import { isObject } from '../../core/support/validate.js';
import { show } from '../../core/support/wording.js';
import { indexOfName } from '../files/access.js';
import type { JsonFile } from '../formats/json.js';

export function pointInJson({ value, blame }: JsonFile, n: number, key: string | undefined): Float64Array {
  return blame(() => {
    const keys = isObject(value) ? Object.keys(value).filter((name) => Array.isArray(value[name])) : [];
    const field =
      keys[indexOfName(keys, key ?? 'x')] ?? (key === undefined && keys.length === 1 ? keys[0] : '');
    const list = field ? (value as Record<string, unknown>)[field] : value;
    const label = field || 'x';
    if (!Array.isArray(list))
      throw fieldError(
        key ?? 'x',
        `is missing: expected an array of numbers, or an object with one under that key, but found ${show(value)}.`,
        'invalid-vector',
      );
    const entries: unknown[] = list.length === 1 || list.length === n ? list.flat() : list;
    if (entries.length !== n)
      throw fieldError(
        label,
        `has ${entries.length} numbers, but the problem has ${n} variables.`,
        'invalid-vector',
      );
    const bad = entries.findIndex((entry) => !Number.isFinite(entry));
    if (bad >= 0)
      throw fieldError(
        `${label}[${bad}]`,
        `must be a finite number, but is ${show(entries[bad])}.`,
        'invalid-vector',
      );
    return Float64Array.from(entries as number[]);
  });
}
