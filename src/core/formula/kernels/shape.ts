// A term as the compiler needs it: plain data, without n, the user's data or other numbers. So one compiled term
// serves every problem made from a formula.
import type { Access } from '../../wasm/boundary.js';
import type { Operation } from '../expression/node.js';

/** Streams read a little past their last term, which the padding of vectors allows for up to here. */
export const LONGEST_STRIDE = 4;
export const LONGEST_SHIFT = 8;

export interface SlotShape {
  /** Whether the slot reads an inner sum, and not x. */
  inSums: boolean;
  access: Access;
  /** For a stream: its stride, the slot that leads its neighbours, and how far it lies after that one. */
  stride: number;
  leader: number;
  shift: number;
  /** For a number that all terms read, its place among the totals; otherwise -1. */
  hub: number;
}

/**
 * A `parameter` is the same for all terms, and a `runParameter` for those of one run. A `column` has a number for
 * each term.
 */
export type Leaf = 'slot' | 'column' | 'parameter' | 'runParameter' | 'index';

/** A leaf with its number, a literal with its value, or an operation with the numbers of earlier instructions. */
export type Instruction = [kind: Leaf | 'constant' | 'truth' | 'select' | Operation, ...operands: number[]];

export interface TermShape {
  /** The last is the term. */
  instructions: Instruction[];
  slots: SlotShape[];
  columnCount: number;
  /** Whether the term adds to an inner sum, and not to f. */
  isInner: boolean;
  /** Whether that takes the largest of its terms. */
  isMaximum: boolean;
  /** As for a graph. */
  isSparing: boolean;
  /**
   * In a plan of residuals: the order in which the derivatives by the slots are stored. There are no second derivatives,
   * and a term that adds to no inner sum is a residual.
   */
  orderOfSlopes?: number[];
  /** Whether costly functions of one variable are read from a memo. */
  hasMemo?: boolean;
}
