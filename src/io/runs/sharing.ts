// Lets runs share their equal parts, which saves memory, and lets what follows from a part be worked out once.
import { constant } from '../../benchmark/run/identity.js';

type Fields = Record<string, unknown>;

/** Stricter than equal JSON, which takes an infinity for null and -0 for 0. The order of keys counts. */
function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b))
    return Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, k) => isSame(item, b[k]));
  const keys = Object.keys(a);
  const otherKeys = Object.keys(b);
  return (
    keys.length === otherKeys.length &&
    keys.every((key, k) => key === otherKeys[k] && isSame((a as Fields)[key], (b as Fields)[key]))
  );
}

/**
 * Makes a function that gives, for any value, the first like it.
 * @param admit sees each value that is new, and may refuse it by throwing
 */
export function sharing<Value extends object>(admit?: (value: Value) => void): (value: Value) => Value {
  const byText = new Map<string, Value>();
  let last: Value | undefined;
  return (value) => {
    // Neighbours are often alike, and then no text is needed.
    if (isSame(value, last)) return last!;
    const text = JSON.stringify(value);
    const known = byText.get(text);
    if (isSame(value, known)) return (last = known!);
    admit?.(value);
    byText.set(text, constant(value));
    return (last = value);
  };
}
