// Lets runs share their equal parts, which saves memory, and lets what follows from a part be worked out once.
import { canonical, constant } from '../../benchmark/run/identity.js';
import { isObject } from '../../core/support/validate.js';

type Fields = Record<string, unknown>;

/** Stricter than equal JSON, which takes an infinity for null and -0 for 0. The order of keys counts. */
function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b))
    return (
      Array.isArray(a) &&
      Array.isArray(b) &&
      a.length === b.length &&
      a.every((item, k) => isSame(item, b[k]))
    );
  const keys = Object.keys(a);
  const otherKeys = Object.keys(b);
  return (
    keys.length === otherKeys.length &&
    keys.every((key, k) => key === otherKeys[k] && isSame((a as Fields)[key], (b as Fields)[key]))
  );
}

/** Gives, for any value, the first like it. */
type Share<Value> = (value: Value) => Value;

/** @param admit sees each value that is new, and may refuse it by throwing */
export function sharing<Value extends object>(admit?: (value: Value) => void): Share<Value> {
  const byText = new Map<string, Value>();
  let last: Value | undefined;

  function firstLike(value: Value): Value {
    // The analysis needs the same text, and a constant remembers it.
    const text = canonical(constant(value));
    const known = byText.get(text);
    if (isSame(value, known)) return known!;
    admit?.(value);
    byText.set(text, value);
    return value;
  }

  return (value) => {
    // Neighbours are often alike, and then no text is needed.
    if (!isSame(value, last)) last = firstLike(value);
    return last!;
  };
}

/** Makes a function that replaces, in place, each field that holds an object by the first like it. */
export function fieldSharing(): (holder: object) => void {
  const shares = new Map<string, Share<object>>();
  return (holder) => {
    for (const [key, value] of Object.entries(holder)) {
      if (!isObject(value)) continue;
      if (!shares.has(key)) shares.set(key, sharing());
      (holder as Fields)[key] = shares.get(key)!(value);
    }
  };
}
