/** JSON in which infinities and NaN are strings, where JSON.stringify would lose them as null. */
export function stringify(value: unknown, indent?: number): string {
  return JSON.stringify(
    value,
    (_, item: unknown) => (typeof item === 'number' && !Number.isFinite(item) ? String(item) : item),
    indent,
  );
}
