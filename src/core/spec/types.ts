// A problem as users describe it. docs/spec.md is the manual.
import type { BaseName } from './base-names.js';

/** In the order of assembly/core/h-terms.ts. */
export const H_KINDS = ['linear', 'cubic', 'seven-thirds', 'square'] as const;
export const PLACEMENTS = ['random', 'leading', 'trailing', 'spread', 'regions'] as const;
export const STARTS = ['projected', 'interior', 'random', 'far', 'outside'] as const;
export const OUTSIDE_BEHAVIOURS = ['evaluate', 'nan', 'throw'] as const;
export const SPECTRA = ['log', 'linear', 'clustered'] as const;
export const QUADRATIC_STRUCTURES = ['diagonal', 'banded', 'dense'] as const;
export const LINEAR_STRUCTURES = ['sparse', 'dense'] as const;
/** The bases that are not in the catalogue, and have options. */
export const MADE_TO_ORDER = ['quadratic', 'matrix', 'linear'];
/** From the weakest claim to the strongest. */
export const GUARANTEES = ['stationary', 'local', 'global', 'unique'] as const;

export type HKind = (typeof H_KINDS)[number];
export type Placement = (typeof PLACEMENTS)[number];
export type StartKind = (typeof STARTS)[number];
export type OutsideBehaviour = (typeof OUTSIDE_BEHAVIOURS)[number];
export type Guarantee = (typeof GUARANTEES)[number];

type Numbers = readonly number[] | Float64Array;
type Indices = readonly number[] | Int32Array | Uint32Array;

/** A fraction of the eligible variables, a count of them, or their indices. */
export type Amount = number | { count: number } | Indices;

/** One number for all variables, a range to draw from, or a number for each. */
export type Values =
  number | { uniform: readonly [number, number] } | { logUniform: readonly [number, number] } | Numbers;

/** `'Infinity'` is how JSON holds an absent bound. `'auto'` draws from 1 to 10, shrunk to stay within the base's domain. */
export type Gap = Values | 'auto' | 'Infinity' | readonly (number | 'Infinity')[];

/** A nondecreasing, twice continuously differentiable function of d = x[i] - xbar[i]. */
export interface HFunction {
  value(d: number, i: number): number;
  derivative(d: number, i: number): number;
  secondDerivative(d: number, i: number): number;
}

/** Entries of a matrix: CSR, or a row and a column for each. */
export type PatternInput = { rowStart: Indices; columns: Indices } | { rows: Indices; columns: Indices };

/** A symmetric matrix, as one triangle or both, or as dense rows. */
export type MatrixInput = (PatternInput & { n: number; values: Numbers }) | readonly Numbers[];

/** A user's own function. */
export interface OwnBase {
  n: number;
  /** A stationary point. Without it, a minimiser is found from the start. */
  solution?: Numbers;
  value(x: Float64Array): number;
  /** `out` arrives zeroed, here and below. */
  gradient(x: Float64Array, out: Float64Array): unknown;
  hessianVector?(x: Float64Array, v: Float64Array, out: Float64Array): unknown;
  /** One triangle. Without it, the lower triangle is dense, row by row. */
  hessianPattern?: PatternInput;
  /** Fills in the entries in the order of `hessianPattern`. */
  hessian?(x: Float64Array, values: Float64Array): unknown;
  /** Default: `solution` plus 1, or else 0. */
  start?: Numbers;
  /** What is known of `solution`; `'unique'` says that the function is strictly convex. Default: what boxgen can show. */
  guarantee?: Guarantee;
}

/** An own base that comes with its solution. */
export interface BaseFunction extends OwnBase {
  solution: Numbers;
}

/** A user's own sum of squares. */
export interface ResidualBase extends Omit<OwnBase, 'value' | 'gradient'> {
  /** The number of residuals. */
  m: number;
  residuals(x: Float64Array, out: Float64Array): unknown;
  /** Without it, the Jacobian is dense, row by row. */
  jacobianPattern?: PatternInput;
  /** Fills in the entries in the order of `jacobianPattern`. */
  jacobian(x: Float64Array, values: Float64Array): unknown;
}

/** The sum of the squares of A x - b. */
export interface LinearBase {
  name: 'linear';
  /** Default 2 n. */
  rows?: number;
  /** The largest singular value of A; the smallest that is not 0 is 1. Default 10. */
  condition?: number;
  /** Default: full. */
  rank?: number;
  /** The length of A x - b at the minimiser. Default 0. */
  residual?: number;
  structure?: (typeof LINEAR_STRUCTURES)[number];
}

export interface QuadraticBase {
  name: 'quadratic';
  /** The largest eigenvalue; the smallest is 1. May be left out where `spectrum` lists them. */
  condition?: number;
  spectrum?: (typeof SPECTRA)[number] | Numbers;
  structure?: (typeof QUADRATIC_STRUCTURES)[number];
}

export interface MatrixBase {
  name: 'matrix';
  matrix: MatrixInput;
  /** Declares the matrix positive definite, where it is too large for that to be established. */
  definite?: boolean;
}

/** One number for all variables, a number for each, or an expression in i and n. */
export type FormulaPoint = number | Numbers | string;

/** One bound for all variables, a bound for each, or an expression in i and n. `null` is an absent bound. */
export type BoxSide = number | string | Float64Array | readonly (number | 'Infinity' | '-Infinity' | null)[];

/** A user's own bounds. A side that is left out is infinite. */
export interface BoxSpec {
  lower?: BoxSide;
  upper?: BoxSide;
}

/** A function given by its formula; see docs/formulas.md. */
export interface FormulaBase {
  name?: 'formula';
  formula: string;
  /** Its name in reports. */
  label?: string;
  /** Numbers, arrays and arrays of rows, which the formula reads by name. */
  data?: Readonly<Record<string, number | Numbers | Indices | readonly Numbers[]>>;
  /** Default 0. */
  start?: FormulaPoint;
  /** A stationary point. Without it, a minimiser is found from the start. */
  solution?: FormulaPoint;
  /** What you know of xbar; `'unique'` says that the function is strictly convex. */
  guarantee?: Guarantee;
}

/** Any text will do, but editors offer these. */
export type Suggested<Options extends string> = Options | (string & Record<never, never>);

export type BaseSpec =
  | Suggested<BaseName>
  | { name: Suggested<BaseName> }
  | QuadraticBase
  | MatrixBase
  | LinearBase
  | FormulaBase
  | OwnBase
  | ResidualBase;

/** The parameters of ACM Algorithm 774; see docs/method.md. */
export interface Toms774Settings {
  bnd: number;
  lowbnd: number;
  actbnd: number;
  pair: number | boolean;
  deg: number;
  lowm1: number;
  uppm1: number;
  lowm2: number;
  uppm2: number;
  width1: number;
  width2: number;
  hif: number;
  iseed: number;
  /** Leave out the h-terms of upper bounds, as the Fortran does. */
  asPublished?: boolean;
}

export interface Toms774Parameters extends Toms774Settings {
  base?: BaseSpec;
  n: number;
}

/** A start that boxgen works out: one of a kind, or one with so many variables on a bound and the rest inside. */
export type ChosenStart = StartKind | { onBounds: Amount };

/** Or a point to project on the box, or a point to leave as it is. */
export type Start = ChosenStart | Numbers | { unprojected: Numbers };

/** Standard deviations of normal errors. Second derivatives stay exact. */
export interface Noise {
  value?: number;
  /** For each entry. */
  gradient?: number;
  /** Whether the deviations are shares of the exact numbers. */
  relative?: boolean;
}

export interface Spec {
  version?: 1;
  /** What the problem tests, in words. Reports and `expectSolves` name failures by it. */
  label?: string;
  base: BaseSpec;
  n?: number;
  seed?: number;
  /** Your own bounds, in place of `partition`, `bounds`, `multipliers` and `h`. The solution on them is then found. */
  box?: BoxSpec;
  partition?: { lower?: Amount; upper?: Amount; placement?: Placement };
  /** Which inactive bounds exist, and how far they lie from xbar. For the values of your own bounds, use `box`. */
  bounds?: {
    lower?: Amount;
    upper?: Amount;
    paired?: boolean;
    gap?: Gap;
    lowerGap?: Gap;
    upperGap?: Gap;
    /** Those of L and U whose other bound closes onto xbar. */
    fixed?: Amount;
  };
  multipliers?: {
    values?: Values;
    degenerate?: Amount;
    degenerateValues?: Values;
    /** Whether both kinds of values are multiples of the base's own scale; see docs/spec.md. */
    relative?: boolean;
  };
  h?: HKind | readonly HKind[] | { kind?: HKind | readonly HKind[]; alpha?: Values } | HFunction;
  start?: Start;
  /** Puts xbar here. Needs a convex base. */
  solution?: Values;
  /** The base is evaluated at scale * (x - shift), and all of f is multiplied by factor. */
  transform?: {
    shift?: Values;
    scale?: Values;
    factor?: number;
    /** From 0 to below 1. Bends each variable around xbar, so that f is not convex but keeps its guarantee. */
    warp?: number;
  };
  /** What a caller gets outside the box, and the noise on it. `verify` always uses the exact f. */
  evaluation?: { outside?: OutsideBehaviour; noise?: Noise };
  /** Stands in place of `partition`, `bounds`, `multipliers` and `h`. */
  toms774?: Toms774Settings;
}

/** A spec with its defaults filled in. Unless it holds a user's functions, it is plain JSON. */
export interface CompleteSpec extends Spec {
  version: 1;
  n: number;
  seed: number;
  partition?: { lower: Amount; upper: Amount; placement: Placement };
  bounds?: {
    lower: Amount;
    upper: Amount;
    paired: boolean;
    gap: Gap;
    lowerGap?: Gap;
    upperGap?: Gap;
    fixed?: Amount;
  };
  multipliers?: { values: Values; degenerate: Amount; degenerateValues: Values; relative?: boolean };
  h?: { kind: HKind | readonly HKind[]; alpha: Values } | HFunction;
  start: Start;
  transform?: { shift: Values; scale: Values; factor?: number; warp?: number };
  evaluation?: { outside: OutsideBehaviour; noise?: Required<Noise> };
}
