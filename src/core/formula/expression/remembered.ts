/** A cache that keeps the `count` results most recently used. */
export function remembered<Result>(count: number): (key: string, make: () => Result) => Result {
  const results = new Map<string, Result>();
  return (key, make) => {
    const result = results.get(key) ?? make();
    results.delete(key);
    results.set(key, result);
    if (results.size > count) results.delete(results.keys().next().value!);
    return result;
  };
}
