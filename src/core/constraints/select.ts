// Turns an amount into a set of variables. Each variable has a mark, and choosing it changes that.
import type { Amount, Placement } from '../spec/types.js';
import { fieldError } from '../support/errors.js';
import { keysOf, type StreamKeys } from '../support/random.js';
import { runPass } from '../wasm/pass.js';
import { FREE } from './types.js';

/** So the sides are marks too, and free variables are eligible to become active. */
const ELIGIBLE = FREE;
export const CHOSEN = 1;

/** Marks in which the variables are eligible whose side is, or is not, `which`. */
export function eligibleWhere(side: Int8Array, relation: 'is' | 'is not', which: number): Int8Array {
  const marks = new Int8Array(side.length);
  const flip = +(relation === 'is');
  for (let i = 0; i < side.length; i++) marks[i] = ELIGIBLE - (+(side[i] === which) ^ flip);
  return marks;
}

export function countOfMark(marks: Int8Array, which: number): number {
  let count = 0;
  for (let i = 0; i < marks.length; i++) count += +(marks[i] === which);
  return count;
}

export const isIndices = (amount: Amount): amount is Extract<Amount, ArrayLike<number>> =>
  typeof amount === 'object' && 'length' in amount;

export function countOf(amount: Amount, field: string, eligible: number): number {
  if (typeof amount === 'number') {
    // 0.29 * 100 is 28.999999999999996, but 29 / 100 is 0.29.
    const count = Math.round(amount * eligible);
    return count / eligible > amount ? count - 1 : count;
  }
  if (isIndices(amount)) return amount.length;
  if (amount.count > eligible)
    throw fieldError(`${field}.count`, `is ${amount.count}, but only ${eligible} variables are eligible.`);
  return amount.count;
}

/** Of the `total` variables that have the mark `from`, `count` are to get the mark `to`. */
export interface Selection {
  from: number;
  to: number;
  total: number;
  count: number;
}

export function pick(
  marks: Int8Array,
  selection: Selection,
  placement: Exclude<Placement, 'regions'>,
  keys: StreamKeys,
): void {
  const { from, to, total, count } = selection;
  if (count === 0) return;
  if (placement === 'random') {
    runPass('samplePass', [marks], [marks], [0, ...keys, from, to, total, count]);
    return;
  }
  for (let i = 0, left = total, needed = count; needed > 0; i++) {
    if (marks[i] !== from) continue;
    const isDue = 2 * (total - left + 1) * count > (2 * (count - needed) + 1) * total;
    if (placement === 'leading' || (placement === 'spread' && isDue) || left === needed) {
      marks[i] = to;
      needed--;
    }
    left--;
  }
}

/** @param ineligible says why an index is not eligible, to complete "which ..." */
export function markListed(
  marks: Int8Array,
  indices: ArrayLike<number>,
  mark: number,
  field: string,
  ineligible: string,
): void {
  const n = marks.length;
  for (let k = 0; k < indices.length; k++) {
    const i = indices[k];
    if (i >= n)
      throw fieldError(field, `has the index ${i}, which is out of range: indices run from 0 to ${n - 1}.`);
    if (marks[i] === mark) throw fieldError(field, `has the index ${i} twice.`);
    if (marks[i] !== ELIGIBLE) throw fieldError(field, `has the index ${i}, which ${ineligible}.`);
    marks[i] = mark;
  }
}

/** Marks an amount of the eligible variables as CHOSEN, with the draws that are named after the field. */
export function select(
  amount: Amount,
  field: string,
  marks: Int8Array,
  ineligible: string,
  seed: number,
): Int8Array {
  if (isIndices(amount)) {
    markListed(marks, amount, CHOSEN, field, ineligible);
    return marks;
  }
  const total = countOfMark(marks, ELIGIBLE);
  const count = countOf(amount, field, total);
  pick(marks, { from: ELIGIBLE, to: CHOSEN, total, count }, 'random', keysOf(seed, field));
  return marks;
}
