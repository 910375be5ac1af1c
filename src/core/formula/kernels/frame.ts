// Where a kernel finds what has no fixed place in a record: the rows of its buffer, and what follows a run.
import { BUFFER_ROW, Row, Run } from '../../wasm/boundary.js';
import type { TermShape } from './shape.js';

export const ROW_BYTES = 8 * BUFFER_ROW;

const SLOT_ROWS = { value: Row.Value, tangent: Row.Tangent, share: Row.Share, adjoint: Row.Adjoint };
export type SlotRow = keyof typeof SLOT_ROWS;

export const slotRow = (slot: number, row: SlotRow): number => Row.Count * slot + SLOT_ROWS[row];
export const pairRow = ({ slots }: TermShape, pair: number): number => Row.Count * slots.length + pair;

/** After a run's record come its offsets, for the slots, the target and the columns, and then its parameters. */
export const runOffsetAt = (offset: number): number => Run.bytes + 4 * offset;
export const offsetCount = ({ slots, columnCount }: TermShape): number => slots.length + 1 + columnCount;
export const runParametersAt = (shape: TermShape): number =>
  8 * Math.ceil(runOffsetAt(offsetCount(shape)) / 8);
