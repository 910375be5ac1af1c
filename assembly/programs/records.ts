// A user's formula as the host lays it out; src/core/formula/load/image.ts writes these records.
// f and every long sum within it are made of sweeps. A sweep is one compiled term, repeated along runs of its index.
// The values of the inner sums form one vector, `sums`, which terms read as they read x.
import { Job } from "../core/job";
import { BUFFER_ROW } from "../hessian/terms";
import { Triangle } from "../hessian/triangle";
import { Indices, Vector } from "../simd/arrays";

/** Doubles that a frame takes in the scratch, before the buffer. */
export const FRAME_LENGTH: i32 = 16;
/** The most hubs of a group: numbers that all terms of a sweep read. Their shares go to the job's totals. */
export const HUBS: i32 = 4;

/**
 * What is wanted of a term. It has a kernel for each. Where the formula gives residuals, `Hessian` stores first
 * derivatives, and `Product` is not used.
 */
export const enum Want { Value, Tangent, Gradient, Product, Hessian, Memo }

/** A kernel reads all but strided slots itself, and adds to those that are fixed or stream. The rest go by rows. */
export const enum Access { Fixed, Stream, Strided, Listed }

/** Each slot has these rows of the buffer. Those of the pairs follow. */
export const enum Row { Value, Tangent, Share, Adjoint, Count }

/** What a kernel reads and writes. Each thread has its own. */
@final @unmanaged
export class Frame {
  cosine: v128;
  /** The derivative of f by the sum that the run adds to, and the change of that along v. */
  weight: f64;
  weightTangent: f64;
  /** The change of the terms along v, from Want.Tangent. */
  tangent: f64;

  // In pairs: the first for slots in x, the second for slots in the sums.
  x: Vector;
  sums: Vector;
  v: Vector;
  sumTangents: Vector;
  out: Vector;
  sumShares: Vector;
  /** For hubs, since x and v may be windows. */
  wholeX: Vector;
  wholeV: Vector;

  /** The derivatives of f by the sums. */
  adjoints: Vector;
  tables: Vector;
  buffer: Vector;
  totals: Vector;

  /** For residuals: the vector with an entry for each, and where the slopes of the first term go. */
  rows: Vector;
  entries: Vector;

  // For the driver alone.
  adjointTangents: Vector;
  /** The next part of the plan, and the matrix that it is being made for. See term-matrix.ts. */
  plan: Indices;
  matrix: Triangle;
  /** The record of residuals/records.ts. */
  residuals: usize;
  /** Whether entries between hubs go to the totals, and not through the plan. */
  totalsHubs: bool;

  @inline row(number: i32): Vector { return this.buffer.from(number * BUFFER_ROW); }
  @inline slotRow(slot: i32, row: Row): Vector { return this.row(slot * Row.Count + row); }
}

/** Terms with consecutive values of the innermost index. */
@final @unmanaged
export class Run {
  firstIndex: f64;
  count: i32;
  /** How many terms the sweep has before this run. */
  firstTerm: i32;

  /** Where the first term finds a slot: in its vector or, if the slot is listed, in its list. */
  @inline offset(slot: i32): i32 { return load<i32>(changetype<usize>(this) + (<usize>slot << 2), offsetof<Run>()); }
}

/** One number that a term reads from x or from the sums. */
@final @unmanaged
export class Slot {
  access: Access;
  stride: i32;
  /** Has -1 for a term that does not read the slot. */
  list: Indices;
  /** Where the slot's vector starts among the rows of the term matrix. 0 means x. */
  origin: i32;
  /** Its number among the hubs, or -1. A sum with one value is a hub to its own terms. */
  hub: i32;

  @inline position(offset: i32, term: i32): i32 {
    return this.access == Access.Listed ? this.list[offset + term] : offset + term * this.stride;
  }
}

/** Two slots for which Want.Hessian fills a row. */
@final @unmanaged
export class Pair {
  first: i32;
  second: i32;
  /** Whether two different slots can hold the same variable. */
  mayCoincide: i32;
}

@final @unmanaged
export class Sweep {
  /** The table index of the first kernel. The others follow in the order of Want. */
  kernels: u32;
  constants: Vector;
  /** After the term's own slots comes one for the sum that it adds to. */
  slotCount: i32;
  slots: usize;
  pairCount: i32;
  pairs: usize;
  runs: Run;
  runCount: i32;
  runBytes: usize;
  terms: i32;
  /** Whether any slot goes by rows. */
  gathers: i32;
  /** Null for most sweeps. See memos.ts. */
  memo: Vector | null;

  @inline slot(p: i32): Slot { return changetype<Slot>(this.slots + <usize>p * offsetof<Slot>()); }
  @inline pair(k: i32): Pair { return changetype<Pair>(this.pairs + <usize>k * offsetof<Pair>()); }
  @inline run(r: i32): Run { return changetype<Run>(changetype<usize>(this.runs) + <usize>r * this.runBytes); }
  @inline after(run: Run): Run { return changetype<Run>(changetype<usize>(run) + this.runBytes); }
  @inline target(run: Run): i32 { return run.offset(this.slotCount); }
  @inline pairRow(frame: Frame, k: i32): Vector { return frame.row(this.slotCount * Row.Count + k); }
}

/** The sweeps of one inner sum, or of f. */
@final @unmanaged
export class Group {
  sweepCount: i32;
  sweeps: usize;
  hubCount: i32;
  /** Their rows in the term matrix. */
  hubs: Indices;
  /** As for a stage. Null where the chunks must run one after the other. */
  order: Indices | null;
  waveEnds: Indices | null;
  /** Where each tile's part of the plan for the term matrix starts. */
  plans: Indices;
  /** The values among the sums that are the largest of their terms, and not their total. None, for most groups. */
  firstMaximum: i32;
  maximumCount: i32;
  /** See matrix-sum.ts. */
  isMatrix: i32;

  @inline sweep(s: i32): Sweep { return changetype<Sweep>(this.sweeps + <usize>s * offsetof<Sweep>()); }
}

/** Room for second derivatives. Without inner sums only `plan` is used. */
@final @unmanaged
export class Room {
  plan: Indices;
  termRowStart: Indices;
  termColumns: Indices;
  termValues: Vector;
  /** For each row of the term matrix, whether its diagonal entry belongs to some term. */
  curved: Indices;
  marks: Indices;
  jacobianRowStart: Indices;
  jacobianColumns: Indices;
  jacobianValues: Vector;
  accumulator: Vector;
  termColumnStart: Indices;
  termRows: Indices;
  jacobianColumnStart: Indices;
  jacobianRows: Indices;
}

@final @unmanaged
export class Program {
  sums: Vector;
  sumTangents: Vector;
  adjoints: Vector;
  adjointTangents: Vector;
  sumCount: i32;
  /** Each comes after those that it reads, so the last is that of f. */
  groupCount: i32;
  groups: usize;
  /** Null where it did not fit. */
  room: Room | null;
  planned: i32;
  hasMemos: i32;
  /** Whether it gives residuals whose derivatives do not need the values of the sums. */
  isLinear: i32;

  @inline group(g: i32): Group { return changetype<Group>(this.groups + <usize>g * offsetof<Group>()); }
}

@inline export function programOf(job: Job): Program { return changetype<Program>(job.vector(0)); }
