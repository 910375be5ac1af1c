// One problem as the kernels see it. The host reserves the bytes, and a base's driver fills in the stages.
import { Triangle } from "../hessian/triangle";
import { Indices, Vector } from "../simd/arrays";
import { Op } from "./operations";

/** Variables per tile: x and the gradient of a tile stay in the first-level cache. Divisible by twice every stride. */
export const TILE: i32 = 1008;
/**
 * For a problem that does not fit the second-level cache. No new memory is read while a tile gets its h-terms,
 * and the processor's prefetching bridges only short pauses.
 */
const STREAMING_TILE: i32 = 336;
const STREAMING_FROM: i32 = 50000;
const MOST_STAGES: i32 = 4;
/** For each kind of h: a uniform list for L, one for U, and a general one. */
const MOST_LISTS: i32 = 9;

/** Does one operation on variables [from, to), and returns their part of the value. */
export type Kernel = (job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32) => f64;
export type Step = (job: Job) => void;
export type Assembler = (job: Job, x: Vector, values: Vector) => void;
/** The variable in a slot of a term, or -1 where the slot or the term lies outside the problem. */
export type VariableOf = (job: Job, term: i32, slot: i32) => i32;

/** Adds h-terms from a list's cursor on, up to the variable with the byte offset `limit`. */
export type HKernel = (terms: HTerms, x: Vector, v: Vector, out: Vector, limit: u32) => f64;

/** Table indices of kernels, in the order of Op; 0 where there is nothing to do. */
@unmanaged
class Kernels {
  value: u32;
  gradient: u32;
  product: u32;
  diagonal: u32;
  hessian: u32;

  @inline kernel(op: Op): u32 { return load<u32>(changetype<usize>(this) + (<usize>op << 2)); }
  @inline setKernel(op: Op, index: u32): void { store<u32>(changetype<usize>(this) + (<usize>op << 2), index); }
}

/** One pass over the variables. Most bases need only one. */
@final @unmanaged
export class Stage extends Kernels {
  extent: i32;
  tile: i32;
  /** Whether this stage sets the output. Earlier stages leave it alone and later ones add to it. */
  writes: bool;

  // For hessian/terms.ts. With `pairs` set, the Hessian kernel fills a buffer by terms, unless it stores rows itself.
  storesRows: bool;
  pairs: u64;
  firstTerm: i32;
  endTerm: i32;
  variableOf: VariableOf;

  use(op: Op, kernel: Kernel): void { this.setKernel(op, kernel.index); }
}

/** Active variables with one kind of h, in ascending order. Those in U have alpha and beta negated. */
@final @unmanaged
export class HTerms extends Kernels {
  /**
   * See core/h-terms.ts. The last block is filled up with variable n, which is padding, and one beyond every tile
   * follows.
   */
  blocks: usize;
  next: usize;
  centre: f64;
  alpha: f64;

  use(op: Op, kernel: HKernel): void { this.setKernel(op, kernel.index); }
}

/** The triangle is the Hessian's. */
@final @unmanaged
export class Job extends Triangle {
  stageCount: i32;
  hListCount: i32;
  /** Whether the base is shifted and scaled, or has a linear term taken off. See core/change.ts. */
  changed: bool;
  /** Table indices of a base's optional Step, run once, and of its end terms. */
  prepare: u32;
  ends: u32;
  /** The table index of a formula that drivers/tape.ts differentiates. */
  formula: u32;

  /** Work vectors that the base asked for, `vectorBytes` apart. */
  vectorCount: i32;
  vectorBytes: usize;
  workspace: usize;

  factor: f64;
  shift: Vector | null;
  scale: Vector | null;
  scaledX: Vector;
  scaledV: Vector;
  tilt: Vector | null;
  tiltCentre: Vector;

  /** Upper bounds, from which the host reserves room for the Hessian. */
  hessianEntries: f64;
  patternEntries: f64;
  hessianRuns: f64;
  buildPattern: Step;
  assemble: Assembler;
  runs: Indices;
  /** Whether one stage stores every entry, so that the Hessian is made tile by tile like a vector. */
  storesRows: bool;
  /** Where column 0 of the last row would be, were that row full. */
  lastRow: i32;
  /** Like `spare`. */
  otherSpare: Vector;

  /** Numbers from the catalogue entry. */
  @inline get parameters(): Vector { return changetype<Vector>(changetype<usize>(this) + offsetof<Job>()); }
  /** What a driver keeps between tiles and stages. */
  @inline get saved(): Vector { return this.parameters.from(4); }

  @inline stage(i: i32): Stage { return changetype<Stage>(this.saved.address(18) + <usize>i * offsetof<Stage>()); }
  @inline hList(i: i32): HTerms {
    return changetype<HTerms>(changetype<usize>(this.stage(MOST_STAGES)) + <usize>i * offsetof<HTerms>());
  }
  @inline vector(i: i32): Vector { return changetype<Vector>(this.workspace + <usize>i * this.vectorBytes); }

  @inline static bytes(): usize { return changetype<usize>(changetype<Job>(0).hList(MOST_LISTS)); }

  onPrepare(step: Step): void { this.prepare = step.index; }

  addStage(writes: bool): Stage {
    if (this.stageCount == MOST_STAGES) unreachable();
    const stage = this.stage(this.stageCount++);
    stage.extent = this.n;
    stage.tile = writes && this.n >= STREAMING_FROM ? STREAMING_TILE : TILE;
    stage.writes = writes;
    return stage;
  }
}
