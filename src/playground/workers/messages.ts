// What passes between the page and its workers. Everything that grows with n stays in the workers.
import type { Hunt, HuntProgress } from '../../benchmark/hunt/hunter.js';
import type { Run, Sample } from '../../benchmark/run/types.js';
import type { Guarantee, Spec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import type { Place } from '../editor.js';

export type Pair = [number, number];

export interface Complaint {
  message: string;
  field?: string;
  /** Of a fault within the field's text. */
  place?: Place;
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

export interface Slice {
  axes: [Axis, Axis];
  /** Points to a side. */
  size: number;
  /** f - f* at the centres of cells, row by row from the bottom. */
  excesses: Float64Array;
}

export interface Sparsity {
  size: number;
  /** The share of each cell's entries that are in the pattern. */
  density: Float32Array;
  /** In the lower triangle; absent where the matrix is too large to assemble. */
  entries?: number;
}

export interface DescribeRequest {
  spec: Spec;
  /** The variables of the slice; chosen by the worker if absent. */
  variables?: Pair;
}

export type DescribeReply =
  | { kind: 'facts'; facts: [string, string][]; guarantee: Guarantee; warnings: string[]; bins: Bin[] }
  | { kind: 'slice'; slice: Slice }
  | { kind: 'sparsity'; sparsity: Sparsity }
  | { kind: 'done' }
  | ({ kind: 'error' } & Complaint);

export type SolverChoice = 'spg' | 'newton-cg' | { source: string };

export interface SolveRequest extends DescribeRequest {
  solver: SolverChoice;
}

export type SolveReply =
  | { kind: 'sample'; sample: Sample }
  | { kind: 'point'; variables: Pair; point: Pair }
  | { kind: 'run'; run: Run }
  | ({ kind: 'error' } & Complaint);

export type HuntReply =
  ({ kind: 'progress' } & HuntProgress) | ({ kind: 'done' } & Hunt) | ({ kind: 'error' } & Complaint);

export function complaintOf(error: unknown): Complaint {
  if (!(error instanceof BoxgenError))
    return { message: error instanceof Error ? error.message : String(error) };
  const { message, field, line, column } = error;
  if (line === undefined || column === undefined) return { message, field };
  // The message goes on to quote the place, which the page marks instead.
  return { message: message.split('\n')[0], field, place: { line, column } };
}
