// All that the compiler knows of a function of one argument, and the parts that several entries share.
import { anyExports } from '../../wasm/arena.js';
import type { CoreFunctions, VectorFunction } from '../../wasm/boundary.js';
import type { Interval } from './interval.js';

export type ElementaryName =
  | 'exp'
  | 'expm1'
  | 'log'
  | 'log10'
  | 'log1p'
  | 'sqrt'
  | 'sin'
  | 'cos'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'abs'
  | 'floor';
export type SpecialName =
  'softplus' | 'erf' | 'erfc' | 'lgamma' | 'logistic' | 'gaussian' | 'digamma' | 'trigamma';
export type FunctionName = ElementaryName | SpecialName;

/** What a derivative is written with. */
export interface Algebra<T> {
  zero: T;
  one: T;
  /** Asks for the fewest operations, at the cost of digits in a function's tail. */
  isSparing?: boolean;
  constant(value: number): T;
  apply(op: FunctionName | 'add' | 'sub' | 'mul' | 'neg' | 'pow' | 'less', ...args: T[]): T;
  select(condition: T, yes: T, no: T): T;
}

/** A quotient is kept in two parts, so that the chain rule can divide last. */
export interface Slope<T> {
  factor: T;
  divisor?: T;
}

/**
 * At an `edge` the domain ends. At a `seam`, f is defined but may have a kink. A `saturation` is a function that has
 * become flat in doubles.
 */
export type Hazard = 'edge' | 'seam' | 'saturation';

/** The signs that the second and the first derivative keep on a range, or 0 where they keep none. */
export interface Bend {
  curvature: number;
  trend: number;
}

export interface FunctionEntry {
  evaluate: (a: number) => number;
  /** For two lanes: WebAssembly's own opcode, a function of assembly/programs/maths.ts, or part of what vectorSin gives. */
  instruction: { simd: number } | { call: VectorFunction } | { ofAngle: 'sin' | 'cos' };
  /** The first derivative, from the argument and the result. The second follows from it. Null if it is never differentiated. */
  slope: (<T>(m: Algebra<T>, a: T, result: T) => Slope<T>) | null;
  /** A range that holds all results. */
  range: (a: Interval) => Interval;
  /** What can go wrong. `where` completes "where ...". */
  hazard: { kind: Hazard; isIn: (a: Interval) => boolean; where: string; isPole?: boolean } | null;
  /** Whether it is finite at an infinite argument. Its derivative there is then taken for 0. */
  levelsOff: boolean;
  /** For the rules of convexity. Without it, they know only what they say of the function by name. */
  bendOn?: (a: Interval) => Bend;
  /** From Gay, "Writing .nl Files", 2005. Null if that format lacks the function. */
  nlOpcode: number | null;
  /** Set on one that is only part of others' derivatives, and that no formula can name. */
  isInternal?: boolean;
}

type ScalarFunction = Exclude<Extract<keyof CoreFunctions, `scalar${string}`>, 'scalarPow' | 'scalarAtan2'>;

/** The host's own Math differs between engines in the last bits. */
export const inCore =
  (name: ScalarFunction) =>
  (a: number): number =>
    anyExports()[name](a);

export const square = <T>(m: Algebra<T>, a: T): T => m.apply('pow', a, m.constant(2));

export const saturatesBeyond = (size: number): FunctionEntry['hazard'] => ({
  kind: 'saturation',
  isIn: ({ low, high }) => high < -size || low > size,
  where: 'a function has saturated',
});

/** 1 or -1 for a range on one side of 0, and otherwise 0. */
export function sideOf({ low, high }: Interval): number {
  if (low >= 0) return 1;
  return high <= 0 ? -1 : 0;
}
