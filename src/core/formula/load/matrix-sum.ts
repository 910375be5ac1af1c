// Whether an inner sum can run as assembly/programs/matrix-sum.ts runs it.
import { CHUNK_SIZE, MATRIX_ROWS } from '../../wasm/boundary.js';
import type { TermShape } from '../kernels/shape.js';
import type { Group } from '../plan/plan.js';
import { IN_RUN, type Sweep } from '../plan/sweep.js';

/** A number from the data times a variable, where each next term has the next of both. */
function isEntryTimesVariable({ instructions, slots, isInner, isMaximum }: TermShape): boolean {
  const kinds = instructions.map(([kind]) => kind).sort();
  return (
    isInner && !isMaximum && kinds.join() === 'column,mul,slot' && !slots[0].inSums && slots[0].stride === 1
  );
}

/** Whether all rows have the same variables, give successive sums, and lie evenly apart in the data. */
function hasEvenRows(sweep: Sweep): boolean {
  const [slot, target, column] = [0, 1, 2].map((k) => IN_RUN.offsets + k);
  let apart: number | undefined;
  let isEven = true;
  sweep.eachRun((runs, at) => {
    if (at === 0) return;
    const step = (field: number): number => runs[at + field] - runs[at - sweep.runLength + field];
    apart ??= step(column);
    isEven &&= step(IN_RUN.count) === 0 && step(slot) === 0 && step(target) === 1 && step(column) === apart;
  });
  return isEven;
}

/** Beyond one chunk, the general way can share the work among threads. */
export function isMatrixSum({ sweeps }: Group, n: number): boolean {
  if (sweeps.length !== 1 || n > CHUNK_SIZE) return false;
  const [{ sweep, shape }] = sweeps;
  return sweep.runCount >= MATRIX_ROWS && isEntryTimesVariable(shape) && hasEvenRows(sweep);
}
