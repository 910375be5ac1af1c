import type { Evaluator } from '../../wasm/evaluator.js';

import { constant, type PerVariable } from '../../support/vectors.js';
import type { SizeNotes, Sizes } from './sizes.js';

export const SOURCES = ['mgh', 'cutest', 'minpack2'] as const;
export const STRUCTURES = [
  'diagonal',
  'block-diagonal',
  'tridiagonal',
  'banded',
  'arrowhead',
  'strided',
  'scattered',
  'grid',
  'dense',
] as const;
export const MINIMISERS = ['unique', 'global', 'local'] as const;

/** What is known of a base. Where that depends on n, this is what can be relied on at every n. */
export interface BaseInfo {
  name: string;
  aliases: string[];
  source: (typeof SOURCES)[number];
  sizes: Sizes;
  /** Of the Hessian. */
  structure: (typeof STRUCTURES)[number];
  convex: boolean;
  quadratic: boolean;
  /** Whether it is stated as a sum of squares, and so has residuals. */
  leastSquares: boolean;
  /** Whether no other minimiser lies arbitrarily near xbar. */
  isolated: boolean;
  /** Whether the Hessian at xbar is singular at some n, exactly or to double precision. */
  singularHessian: boolean;
  /** `'unique'` means that the base is strictly convex. */
  minimiser: (typeof MINIMISERS)[number];
  /** The same function as a formula base. Absent for the few that the language cannot state. */
  formula?: string;
}

/** A number for each variable. As in the literature, i runs from 1 to n. */
export type ByIndex = (i: number, n: number) => number;
/** A constant, a pattern that repeats, or a formula. */
export type Point = number | readonly number[] | ByIndex;

export interface RecipeContext {
  /** The base alone, at the size wanted. */
  base: Evaluator;
  /** The same base at another size. */
  resized(n: number): Evaluator;
  /** Takes the share of the work that is done. */
  progress(fraction: number): void;
}

export interface Solved {
  x: Float64Array;
  /** The largest entry of the step at which Newton's method has stopped, from which the error is told. */
  lastStep: number;
}

/** Computes a minimiser that has no closed form. */
export interface Recipe {
  solve(context: RecipeContext): Solved;
}

export const isRecipe = (xbar: Point | Recipe): xbar is Recipe => typeof xbar === 'object' && 'solve' in xbar;

export interface Limits {
  lower?: Point;
  upper?: Point;
  /** Whether the limits themselves lie outside. */
  open?: boolean;
  /** What happens beyond, to complete "where ...". */
  beyond: string;
  /** Whether the base is strictly convex within the limits. */
  convexWithin?: boolean;
}

/** One base of the catalogue. Flags are false unless given. */
export interface Entry extends Pick<BaseInfo, 'name' | 'sizes' | 'structure' | 'minimiser'>, SizeNotes {
  aliases?: string[];
  /** In the language of docs/formulas.md, as one line or several. */
  formula?: string | string[];
  /** The export of its file in assembly/bases; by default the name in camel case. Without one, the formula is compiled. */
  kernel?: string;
  parameters?: number[];
  start: Point;
  xbar: Point | Recipe;
  /** The Hessian at xbar, where it is not positive definite. `'flat'`: xbar lies on a continuum of minimisers. */
  hessian?: 'singular' | 'flat';
  /** Convex, though not strictly. */
  convex?: boolean;
  quadratic?: boolean;
  /** Whether its formula is a sum of squares. Every one of the source `mgh` is. */
  leastSquares?: boolean;
  /** The sizes at which a local minimiser is known to be global. */
  globalAt?: number[];
  domain?: Limits;

  /** The n beyond which the base is so badly scaled that users are warned. */
  illScaledBeyond?: number;
}

export const formulaOf = ({ formula }: Entry): string | undefined => formula && [formula].flat().join('\n');

/** The entries of a point by index from 0. */
function repeating(pattern: readonly number[]): PerVariable {
  const entry = (i: number): number => pattern[i % pattern.length];
  function fill(out: Float64Array, from: number): void {
    for (let k = 0; k < Math.min(pattern.length, out.length); k++) out[k] = entry(from + k);
    for (let filled = pattern.length; filled < out.length; filled *= 2) out.copyWithin(filled, 0, filled);
  }
  return Object.assign(entry, { fill });
}

export function entriesOf(point: Point, n: number): PerVariable {
  if (typeof point === 'number') return constant(point);
  return typeof point === 'function' ? (i) => point(i + 1, n) : repeating(point);
}
