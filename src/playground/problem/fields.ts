// The fields of a spec, by paths such as `bounds.gap`. A link may hold anything, so no shape is assumed.
import type { Spec } from '../../core/spec/types.js';
import { isObject } from '../../core/support/validate.js';

/** An object with one of these keys is one value, and no group of fields. */
const FORMS = ['uniform', 'logUniform', 'count', 'onBounds', 'unprojected', 'bnd'];
/** Nor are the parts of these fields of any use by themselves. */
const WHOLES = ['base.data', 'base.matrix'];

/** A faulty spec may have a path as a key. */
const keysOf = (spec: Spec, path: string): string[] => (Object.hasOwn(spec, path) ? [path] : path.split('.'));

export const fieldAt = (spec: Spec, path: string): unknown =>
  keysOf(spec, path).reduce<unknown>((part, key) => (isObject(part) ? part[key] : undefined), spec);

function withValue(part: unknown, [key, ...inner]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (!isObject(part) && value === undefined) return part;
  const fields = isObject(part) ? part : {};
  const changed = { ...fields, [key]: withValue(fields[key], inner, value) };
  if (changed[key] === undefined) delete changed[key];
  return Object.keys(changed).length > 0 ? changed : undefined;
}

/** Undefined removes the field, and any group that it leaves empty. */
export const withField = (spec: Spec, path: string, value: unknown): Spec =>
  (withValue(spec, keysOf(spec, path), value) ?? {}) as Spec;

export const withoutFields = (spec: Spec, paths: readonly string[]): Spec =>
  paths.reduce((rest, path) => withField(rest, path, undefined), spec);

/** Whether a path is the other, or leads into it, as `box.lower[2]` leads into `box`. */
export const isWithin = (path: string, outer: string): boolean =>
  path === outer || path.startsWith(`${outer}.`) || path.startsWith(`${outer}[`);

function isGroup(value: unknown, path: string): value is Record<string, unknown> {
  if (!isObject(value) || WHOLES.includes(path)) return false;
  const keys = Object.keys(value);
  // No path could name a key that is empty or has a dot.
  return keys.length > 0 && keys.every((key) => /^[^.]+$/.test(key) && !FORMS.includes(key));
}

function pathsIn(group: object, prefix: string): string[] {
  return Object.entries(group).flatMap(([key, value]) =>
    isGroup(value, prefix + key) ? pathsIn(value, `${prefix}${key}.`) : [prefix + key],
  );
}

/** The innermost fields that the spec has. */
export const pathsOf = (spec: Spec): string[] => pathsIn(spec, '');

/** Of plain data. */
export const isSame = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
