// How a problem of the set is written down. The suites `cutest` and `cutest-small` hold these, so none may change.
import type { BoxSpec, FormulaBase, FormulaPoint } from '../../core/spec/types.js';
import { exactly, type Sizes } from './sizes.js';

/** A problem at one size. */
export interface Statement extends BoxSpec, Pick<FormulaBase, 'data'> {
  /** As one line or several. */
  formula: string | string[];
  start: FormulaPoint;
  /** Where the search from `start` fails, ends inexactly or takes long. boxgen certifies it like any other. */
  solution?: FormulaPoint;
  /** The lowest point that is known in closed form, where the search may end above it. It is projected on the box. */
  best?: FormulaPoint;
}

export interface Entry {
  name: string;
  /** The one that CUTEst names, or else who added the problem to CUTEst. */
  source: string;
  sizes: Sizes;
  /** The size that papers use. */
  usual: number;
  /** One of up to about 100 variables. */
  small: number;
  at(n: number): Statement;
  /** The optimum that CUTEst records, where that is wrong. */
  misrecorded?: string;
  /** What else a user should know, at any size. */
  remark?: string;
}

type OfOneSize = Omit<Entry, 'sizes' | 'usual' | 'small' | 'at'> & Statement & { start: number[] };

/** A problem that has only the size of its start. */
export function ofOneSize({ name, source, misrecorded, remark, ...statement }: OfOneSize): Entry {
  const n = statement.start.length;
  return { name, source, misrecorded, remark, sizes: exactly(n), usual: n, small: n, at: () => statement };
}

/** A list of n numbers. As in formulas, i runs from 1. */
export const listOf = (n: number, entry: (i: number) => number): number[] =>
  Array.from({ length: n }, (_, k) => entry(k + 1));
