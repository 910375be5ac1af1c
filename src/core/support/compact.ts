/** A number for each variable, held as one number where all are equal. That spares memory, and a pass the reading. */
export class Compact {
  private readonly n: number;
  private readonly allocate: (() => Float64Array) | undefined;
  private values: Float64Array = new Float64Array(1);
  /** 0 while all are equal. */
  private stride = 0;

  /** @param allocate gives the room for n numbers, should they differ */
  constructor(n: number, allocate?: () => Float64Array) {
    this.n = n;
    this.allocate = allocate;
  }

  static uniform(n: number, value: number): Compact {
    const list = new Compact(n);
    list.set(0, value);
    return list;
  }

  /** A loop that calls `set` itself is several times as fast. */
  static from(n: number, entry: (i: number) => number): Compact {
    const list = new Compact(n);
    for (let i = 0; i < n; i++) list.set(i, entry(i));
    return list;
  }

  /** Uses the array itself. */
  static of(values: Float64Array): Compact {
    const list = Compact.uniform(values.length, values[0]);
    let i = 1;
    while (i < values.length && values[i] === values[0]) i++;
    if (i < values.length) [list.values, list.stride] = [values, 1];
    return list;
  }

  get isUniform(): boolean {
    return this.stride === 0;
  }

  /** As a pass takes it. */
  get operand(): Float64Array | number {
    return this.isUniform ? this.values[0] : this.values;
  }

  at(i: number): number {
    return this.values[i * this.stride];
  }

  least(): number {
    let least = Infinity;
    for (let k = 0; k < this.values.length; k++) least = Math.min(least, this.values[k]);
    return least;
  }

  largest(): number {
    let largest = -Infinity;
    for (let k = 0; k < this.values.length; k++) largest = Math.max(largest, this.values[k]);
    return largest;
  }

  /** The entries must be set in order. */
  set(i: number, value: number): void {
    if (this.stride === 0 && i > 0 && value !== this.values[0]) this.spread(i);
    this.values[i * this.stride] = value;
  }

  map(change: (value: number) => number): Compact {
    return this.isUniform
      ? Compact.uniform(this.n, change(this.values[0]))
      : Compact.of(this.values.map(change));
  }

  toArray(): Float64Array {
    return this.isUniform ? new Float64Array(this.n).fill(this.values[0]) : this.values.slice();
  }

  private spread(count: number): void {
    this.values = (this.allocate?.() ?? new Float64Array(this.n)).fill(this.values[0], 0, count);
    this.stride = 1;
  }
}

export function largestOf(n: number, entry: (i: number) => number): number {
  let largest = -Infinity;
  for (let i = 0; i < n; i++) largest = Math.max(largest, entry(i));
  return largest;
}
