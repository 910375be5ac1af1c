// One problem as the kernels see it. The host reserves the bytes, and a base's driver fills in the stages.
import { Indices, Vector } from "../simd/arrays";
import { Op } from "./operations";

/** Variables per tile: x and the gradient of a tile stay in the first-level cache. Divisible by twice every stride. */
export const TILE: i32 = 1008;
const MOST_STAGES: i32 = 4;
const KINDS_OF_H: i32 = 3;

/** Does one operation on variables [from, to), and returns their part of the value. */
export type Kernel = (job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32) => f64;
export type Step = (job: Job) => void;
export type Assembler = (job: Job, x: Vector, values: Vector) => void;
/** The variable in a slot of a term, or -1 where the slot or the term lies outside the problem. */
export type VariableOf = (job: Job, term: i32, slot: i32) => i32;

/** One pass over the variables. Most bases need only one. */
@final @unmanaged
export class Stage {
  // Table indices of the kernels in the order of Op; 0 where the stage has nothing to do.
  value: u32;
  gradient: u32;
  product: u32;
  diagonal: u32;
  hessian: u32;

  extent: i32;
  tile: i32;
  /** Whether this stage sets the output. Earlier stages leave it alone and later ones add to it. */
  writes: bool;

  // For hessian/terms.ts. With `pairs` set, the Hessian kernel runs over terms and not over variables.
  pairs: u64;
  firstTerm: i32;
  endTerm: i32;
  variableOf: VariableOf;

  @inline kernel(op: Op): u32 { return load<u32>(changetype<usize>(this) + (<usize>op << 2)); }

  use(op: Op, kernel: Kernel): void { store<u32>(changetype<usize>(this) + (<usize>op << 2), kernel.index); }
}

/** The active variables with one kind of h, in ascending order. Those in U have alpha and beta negated. */
@final @unmanaged
export class HTerms {
  kind: i32;
  /** Filled up to an even count with n, which is padding, and then closed by a pair beyond every tile. */
  indices: Indices;
  centre: Vector;
  alpha: Vector;
  beta: Vector;
  cursor: i32;
}

@final @unmanaged
export class Job {
  n: i32;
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
  rowStart: Indices;
  columns: Indices;
  runs: Indices;
  /** Two vectors that are free while the Hessian is being built. */
  spare: Vector;
  otherSpare: Vector;

  /** Numbers from the catalogue entry. */
  @inline get parameters(): Vector { return changetype<Vector>(changetype<usize>(this) + offsetof<Job>()); }
  /** What a driver keeps between tiles and stages. */
  @inline get saved(): Vector { return this.parameters.from(4); }

  @inline stage(i: i32): Stage { return changetype<Stage>(this.saved.address(18) + <usize>i * offsetof<Stage>()); }
  @inline hList(i: i32): HTerms { return changetype<HTerms>(changetype<usize>(this.stage(MOST_STAGES)) + <usize>i * offsetof<HTerms>()); }
  @inline vector(i: i32): Vector { return changetype<Vector>(this.workspace + <usize>i * this.vectorBytes); }

  @inline static bytes(): usize { return changetype<usize>(changetype<Job>(0).hList(KINDS_OF_H)); }

  onPrepare(step: Step): void { this.prepare = step.index; }

  addStage(writes: bool): Stage {
    if (this.stageCount == MOST_STAGES) unreachable();
    const stage = this.stage(this.stageCount++);
    stage.extent = this.n;
    stage.tile = TILE;
    stage.writes = writes;
    return stage;
  }
}
