// The vectors of one search, and arithmetic on them in WebAssembly. Fresh memory costs more than a loop over it does,
// so vectors are lent, and taken back when a step or a scope ends.
import type { Arithmetic } from '../linear-algebra/conjugate-gradients.js';
import { keysOf } from '../support/random.js';
import { arenaForWork, CACHE_LINE, withRoomGranted } from '../wasm/arena.js';
import { runPass, type Input } from '../wasm/pass.js';

/** Pages that are never touched cost nothing. Beyond these, vectors are plain arrays, which are only slower. */
const MOST_VECTORS = 64;
const MOST_BYTES = 2e9;
/** How deep a vector may lie within something that is kept, as in `found.point.rounding.gradient`. */
const DEEPEST = 4;

function collectVectors(value: unknown, depth: number, found: unknown[]): unknown[] {
  if (ArrayBuffer.isView(value)) found.push(value);
  else if (typeof value === 'object' && value !== null && depth > 0)
    for (const part of Object.values(value)) collectVectors(part, depth - 1, found);
  return found;
}

/** Each result is a new vector unless `out` is given. A number stands for a vector that holds it throughout. */
export class Vectors implements Arithmetic {
  readonly n: number;
  private readonly buffer: ArrayBuffer;
  /** Addresses. The one that came back last goes out first, while it is still in the cache. */
  private readonly spare: number[];
  private readonly lent: Float64Array[] = [];

  constructor(n: number, most: number = MOST_VECTORS) {
    // An odd number of cache lines apart, so that the vectors of a loop do not compete for places in the cache.
    const stride = CACHE_LINE * (Math.ceil((8 * n) / CACHE_LINE) | 1);
    const { count, arena, address } = withRoomGranted((share) => {
      const count = Math.floor(share * Math.min(most, MOST_BYTES / stride));
      return { count, ...arenaForWork(count * stride) };
    });
    this.n = n;
    this.buffer = arena.buffer;
    this.spare = Array.from({ length: count }, (_, k) => address + (count - 1 - k) * stride);
  }

  /** With any entries. It is always a new object, so no point is mistaken for an earlier one. */
  take(): Float64Array {
    const address = this.spare.pop();
    if (address === undefined) return new Float64Array(this.n);
    const vector = new Float64Array(this.buffer, address, this.n);
    this.lent.push(vector);
    return vector;
  }

  /** For `keepOnly`. */
  mark(): number {
    return this.lent.length;
  }

  /** Takes back the vectors that were lent since a mark, except those that are kept or lie within what is. */
  keepOnly(mark: number, ...kept: unknown[]): void {
    const needed = collectVectors(kept, DEEPEST + 1, []);
    for (const vector of this.lent.splice(mark)) {
      if (needed.includes(vector)) {
        this.lent.push(vector);
        continue;
      }
      // Whatever still reads it then fails at once.
      vector[0] = NaN;
      this.spare.push(vector.byteOffset);
    }
  }

  /** Takes back all that some work was lent, except for its result. */
  scoped<Result>(work: () => Result): Result {
    const mark = this.mark();
    const result = work();
    this.keepOnly(mark, result);
    return result;
  }

  filled(value: number): Float64Array {
    return this.take().fill(value);
  }

  copy(vector: Float64Array): Float64Array {
    const out = this.take();
    out.set(vector);
    return out;
  }

  /** origin + factor * direction */
  along(
    origin: Input,
    factor: number,
    direction: Float64Array,
    out: Float64Array = this.take(),
  ): Float64Array {
    runPass('alongPass', [direction, origin], [out], [factor]);
    return out;
  }

  scaled(factor: number, vector: Float64Array, out?: Float64Array): Float64Array {
    return this.along(0, factor, vector, out);
  }

  times(a: Float64Array, b: Float64Array, out: Float64Array = this.take()): Float64Array {
    runPass('timesPass', [a, b], [out]);
    return out;
  }

  /** 0 where b is 0. */
  over(a: Float64Array, b: Input, out: Float64Array = this.take()): Float64Array {
    runPass('overPass', [a, b], [out]);
    return out;
  }

  root(vector: Float64Array, out: Float64Array = this.take()): Float64Array {
    runPass('rootPass', [vector], [out]);
    return out;
  }

  /** The larger of |a| and |b|, or `otherwise` where both are 0. */
  largerSize(a: Float64Array, b: Input, otherwise: Input, out: Float64Array = this.take()): Float64Array {
    runPass('largerSizePass', [a, b, otherwise], [out]);
    return out;
  }

  abs(vector: Float64Array, out?: Float64Array): Float64Array {
    return this.largerSize(vector, 0, 0, out);
  }

  /** The vector over a divisor, with 0 for each variable that an infinite shift holds. */
  unheld(
    vector: Float64Array,
    shift: Input,
    divisor: number = 1,
    out: Float64Array = this.take(),
  ): Float64Array {
    runPass('unheldPass', [vector, shift], [out], [divisor]);
    return out;
  }

  /** A fixed random vector whose entries have either sign, and sizes from 1 to 2 times those given. */
  scattered(sizes: Input, seed: number): Float64Array {
    const out = this.take();
    runPass('drawPass', [], [out], [0, ...keysOf(seed, 'probe'), 0, 1]);
    runPass('scatterPass', [out, sizes], [out]);
    return out;
  }

  /** What counts as a change of order 1 in each variable, going by two points. */
  lengthsOf(x: Float64Array, start: Float64Array): Float64Array {
    return this.largerSize(x, start, 1);
  }

  dot(a: Float64Array, b: Float64Array): number {
    return runPass('dotPass', [a, b]).total;
  }

  weightedSquare(vector: Float64Array, weights: Float64Array): number {
    return runPass('weightedSquarePass', [vector, weights]).total;
  }

  /** NaN if any entry is. */
  maxNorm(vector: Float64Array): number {
    return runPass('maxNormPass', [vector]).largest;
  }

  /** The largest |a / b| where a is not 0. */
  largestRatio(a: Float64Array, b: Float64Array): number {
    return runPass('largestRatioPass', [a, b]).largest;
  }

  differ(a: Float64Array, b: Float64Array): boolean {
    return this.scoped(() => this.maxNorm(this.along(a, -1, b)) > 0);
  }
}
