// What passes between the page and its workers. Only the workers build problems.
import type { Fit } from '../../benchmark/hunt/forms.js';
import type { Hunt, HuntProgress } from '../../benchmark/hunt/hunter.js';
import type { Run, Sample } from '../../benchmark/run/types.js';
import type { Guarantee, Spec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';

export type Pair = [number, number];

/** Counting from 1. */
export interface Place {
  line: number;
  column: number;
}

export interface Complaint {
  message: string;
  field?: string;
  /** Of a fault within the field's text. */
  place?: Place;
}

export type Failed = { kind: 'error' } & Complaint;

/** An entry for each variable. */
export interface Variables {
  lower: Float64Array;
  upper: Float64Array;
  solution: Float64Array;
  start: Float64Array;
  /** 1 in L, -1 in U and 0 in F. */
  side: Int8Array;
  /** Of the bound on that side. */
  multiplier: Float64Array;
}

export interface Bin {
  from: number;
  to: number;
  /** The share of the bin's variables in each state. */
  shares: Record<'lower' | 'lowerDegenerate' | 'free' | 'upperDegenerate' | 'upper', number>;
  /** The share whose two bounds are equal. These are also counted at their end. */
  fixed: number;
  /** The mean over the bin's bounds at that end. */
  multipliers: Record<'lower' | 'upper', number>;
}

export interface Axis {
  variable: number;
  solution: number;
  bounds: Pair;
  view: Pair;
}

/** A point of a slice at which f was evaluated. */
export interface Reading {
  point: Pair;
  excess: number;
  /** Whether two digits of the excess are known. */
  isSure: boolean;
}

export interface Slice {
  axes: [Axis, Axis];
  /** Points to a side. */
  size: number;
  /** f - f* at the centres of cells, row by row from the bottom. These are interpolated. */
  excesses: Float64Array;
  readings: Reading[];
}

export interface Sparsity {
  size: number;
  /** The share of each cell's entries that are in the pattern. */
  density: Float32Array;
  /** In the lower triangle; absent where the matrix is too large to assemble. */
  entries?: number;
}

export interface Description {
  facts: [string, string][];
  guarantee: Guarantee;
  warnings: string[];
  /** What is known of a standard problem. */
  notes: string[];
  /** Absent if f is a sum of squares. */
  whyNoResiduals?: string;
  bins: Bin[];
  variables: Variables;
}

export interface DescribeRequest {
  spec: Spec;
  /** The variables of the slice; chosen by the worker unless the problem has these. */
  variables?: Pair;
}

/** In this order, with slices from coarse to fine. The last is the sparsity or an error. */
export type DescribeReply =
  | { kind: 'description'; description: Description }
  | { kind: 'slice'; slice: Slice }
  | { kind: 'sparsity'; sparsity: Sparsity }
  | Failed;

export interface TypedSolver {
  source: string;
  /** The sums of squares that it takes, if it takes nothing else. */
  leastSquares?: Fit;
}

export type SolverChoice = 'spg' | 'newton-cg' | TypedSolver;

export interface SolveRequest extends DescribeRequest {
  solver: SolverChoice;
}

/** Sent before and after the top level of the user's code runs, which may never end. */
export type Loading = { kind: 'loading' } | { kind: 'loaded' };

export interface Finished {
  run: Run;
  /** The solver's answer, if f is below f* there. */
  lowerPoint?: number[];
}

export type SolveReply =
  | Loading
  | { kind: 'sample'; sample: Sample }
  | { kind: 'point'; variables: Pair; point: Pair }
  | ({ kind: 'run' } & Finished)
  | Failed;

export type HuntReply = Loading | ({ kind: 'progress' } & HuntProgress) | ({ kind: 'done' } & Hunt) | Failed;

export interface SaveRequest {
  spec: Spec;
  /** The file's name, in two parts. */
  stem: string;
  extension: 'py' | 'h';
}

export type SaveReply = { kind: 'file'; contents: Blob; warnings: string[] } | Failed;

export function complaintOf(error: unknown): Complaint {
  if (!(error instanceof BoxgenError))
    return { message: error instanceof Error ? error.message : String(error) };
  const { message, field, line, column } = error;
  if (line === undefined || column === undefined) return { message, field };
  // The message goes on to quote the place, which the page marks instead.
  return { message: message.split('\n')[0], field, place: { line, column } };
}
