// Upper bounds on the room that second derivatives take. Memory is reserved before it is known what is needed, but
// pages that are never touched cost nothing.
import { BATCH, Room } from '../../wasm/boundary.js';
import type { InnerSum } from '../plan/inner-sum.js';
import type { CompiledSweep, Plan } from '../plan/plan.js';
import { IN_RUN } from '../plan/sweep.js';
import { tileCount } from './waves.js';

export const ROOM_ARRAYS = Object.keys(Room.at) as (keyof typeof Room.at)[];

export interface SecondOrder {
  hessianEntries: number;
  /** The same before repeats are dropped. */
  patternEntries: number;
  /** The bytes of each array of a Room, in the order of ROOM_ARRAYS. */
  room: number[];
}

/** For one run, how many variables each term's slot depends on at most; a number where that is the same for all. */
type Reach = number | ((term: number) => number);

export function reachOf({ sweep }: CompiledSweep, p: number, offset: number, lengths: Float64Array): Reach {
  const { source, stride, list } = sweep.slots[p];
  if (!source) return 1;
  const { origin } = source as InnerSum;
  if (stride === 0) return lengths[origin + offset];
  if (stride !== undefined) return (term) => lengths[origin + offset + term];
  const positions = list.values;
  return (term) => (positions[offset + term] < 0 ? 0 : lengths[origin + positions[offset + term]]);
}

function sumOfProducts(count: number, a: Reach, b: Reach): number {
  if (typeof a === 'number' && typeof b === 'number') return count * a * b;
  const at = (reach: Reach, term: number): number => (typeof reach === 'number' ? reach : reach(term));
  let total = 0;
  for (let term = 0; term < count; term++) total += at(a, term) * at(b, term);
  return total;
}

/** Counts the entries below the diagonal that the terms bring, and adds up the `lengths` of the Jacobian's rows. */
function countEntries(
  compiled: CompiledSweep,
  n: number,
  lengths: Float64Array,
): { inTerms: number; inHessian: number } {
  const { sweep, pairs } = compiled;
  const { slots, target } = sweep;
  let inTerms = 0;
  let inHessian = 0;
  sweep.eachRun((runs, at) => {
    const offsets = at + IN_RUN.offsets;
    for (const [p, q] of pairs) {
      const isSlope = p === slots.length;
      const staysPut = slots[q].stride === 0 && (isSlope || slots[p].stride === 0);
      const count = staysPut ? 1 : runs[at + IN_RUN.count];
      const reach = reachOf(compiled, q, runs[offsets + q], lengths);
      if (p !== q) inTerms += count;
      if (isSlope) {
        const row = target!.origin + runs[offsets + p];
        lengths[row] = Math.min(lengths[row] + sumOfProducts(count, reach, 1), n);
      } else if (p !== q) {
        inHessian += sumOfProducts(count, reach, reachOf(compiled, p, runs[offsets + p], lengths));
      } else if (slots[p].source) {
        inHessian += sumOfProducts(count, reach, reach) / 2;
      }
    }
  });
  return { inTerms, inHessian };
}

export function secondOrderOf({ n, sumCount, groups }: Plan): SecondOrder {
  const lengths = new Float64Array(sumCount);
  const rows = n + 2 * sumCount;
  let termEntries = rows;
  let entries = n;
  let planWords = 0;
  for (const compiled of groups.flatMap(({ sweeps }) => sweeps)) {
    const { inTerms, inHessian } = countEntries(compiled, n, lengths);
    const { termCount, runCount } = compiled.sweep;
    termEntries += inTerms;
    entries += Math.ceil(inHessian);
    const pieces = runCount + Math.ceil(termCount / BATCH) + Math.min(tileCount(n), termCount);
    planWords += compiled.pairs.length * (termCount + pieces);
  }
  const hessianEntries = Math.min(entries, (n * (n + 1)) / 2);
  if (sumCount === 0) {
    const room = ROOM_ARRAYS.map((name) => (name === 'plan' ? 4 * planWords : 0));
    return { hessianEntries, patternEntries: termEntries, room };
  }

  const jacobianEntries = lengths.reduce((a, b) => a + b, n);
  const byRow = 4 * (rows + 2);
  const room = {
    plan: 4 * planWords,
    termRowStart: byRow,
    termColumns: 4 * termEntries,
    termValues: 8 * termEntries,
    curved: byRow,
    marks: byRow,
    jacobianRowStart: byRow,
    jacobianColumns: 4 * jacobianEntries,
    jacobianValues: 8 * jacobianEntries,
    accumulator: 8 * n,
    termColumnStart: byRow,
    termRows: 4 * termEntries,
    jacobianColumnStart: byRow,
    jacobianRows: 4 * jacobianEntries,
  };
  return { hessianEntries, patternEntries: hessianEntries, room: ROOM_ARRAYS.map((name) => room[name]) };
}
