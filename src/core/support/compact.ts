// A number for each variable, held as one number where all are equal. That spares memory, and a pass the reading.
export type Compact = Float64Array | number;

export const entryOf = (values: Compact, i: number): number =>
  typeof values === 'number' ? values : values[i];

export function compactly(n: number, entry: (i: number) => number): Compact {
  const first = entry(0);
  let i = 1;
  while (i < n && entry(i) === first) i++;
  if (i >= n) return first;
  const values = new Float64Array(n).fill(first, 0, i);
  for (; i < n; i++) values[i] = entry(i);
  return values;
}

export const spreadOut = (n: number, values: Compact): Float64Array =>
  typeof values === 'number' ? new Float64Array(n).fill(values) : values;

export function leastOf(n: number, entry: (i: number) => number): number {
  let least = Infinity;
  for (let i = 0; i < n; i++) least = Math.min(least, entry(i));
  return least;
}

export function largestOf(n: number, entry: (i: number) => number): number {
  let largest = -Infinity;
  for (let i = 0; i < n; i++) largest = Math.max(largest, entry(i));
  return largest;
}
