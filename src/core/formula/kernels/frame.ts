// Where a kernel finds things, in bytes. Mirrors Frame, Row and Run in assembly/programs/records.ts.
import type { TermShape } from './shape.js';

export const FRAME = {
  cosine: 0,
  weight: 16,
  weightTangent: 24,
  tangent: 32,
  x: 40,
  sums: 44,
  v: 48,
  sumTangents: 52,
  out: 56,
  sumShares: 60,
  adjoints: 64,
  tables: 68,
  buffer: 72,
  totals: 76,
} as const;

/** The shares of hubs go to the totals, and their adjoints to those after this many. */
export const HUBS = 4;

/** Terms for each call of a kernel that uses the buffer. */
export const BATCH = 128;
export const ROW_BYTES = 8 * (BATCH + 8);
/** The rows of the buffer that each slot has. */
export const SLOT_ROWS = ['value', 'tangent', 'share', 'adjoint'] as const;
export type SlotRow = (typeof SLOT_ROWS)[number];

export const slotRow = (slot: number, row: SlotRow): number =>
  SLOT_ROWS.length * slot + SLOT_ROWS.indexOf(row);
export const pairRow = ({ slots }: TermShape, pair: number): number => SLOT_ROWS.length * slots.length + pair;

/** A run has its first index, count and first term; offsets for the slots, the target and the columns; then its parameters. */
export const RUN = { firstIndex: 0, count: 8, firstTerm: 12, offsets: 16 } as const;

export const offsetCount = ({ slots, columnCount }: TermShape): number => slots.length + 1 + columnCount;
export const runParametersAt = (shape: TermShape): number =>
  8 * Math.ceil((RUN.offsets + 4 * offsetCount(shape)) / 8);
