// One problem as the kernels see it. The host reserves the bytes, and a base's driver fills in the stages.
import { Triangle } from "../hessian/triangle";
import { Indices, PADDING, Vector } from "../simd/arrays";
import { unrolled } from "../simd/registers";
import { Op } from "./operations";
import { Watch } from "./watch-record";

/** Variables per tile: x and the gradient of a tile stay in the first-level cache. Divisible by twice every stride. */
export const TILE: i32 = 1008;
/**
 * For a problem that does not fit the second-level cache. No new memory is read while a tile gets its h-terms,
 * and the processor's prefetching bridges only short pauses.
 */
const STREAMING_TILE: i32 = 336;
/** For such a problem whose tiles are also moved or mended, which adds streams and pauses. */
const CHANGED_TILE: i32 = 120;
const STREAMING_FROM: i32 = 50000;
/** Variables per chunk, the unit of work for a thread. */
export const CHUNK_SIZE: i32 = 32 * TILE;
/** How far beyond its tile a kernel that reads nearby may read. */
export const REACH: i32 = PADDING;
const WINDOW_LENGTH: i32 = TILE + 2 * REACH + 8;
/** The variables within REACH of either end, and a pair to spare. */
export const EDGES_LENGTH: i32 = 2 * REACH + 2;
/** Sums that a stage may take over all variables, besides its value. */
export const TOTALS: i32 = 10;
const SAVED: i32 = 18;
/** For each chunk: its value, its totals, and what the watch counted. */
export const CHUNK_RESULTS: i32 = 1 + TOTALS + 1;
/** Enough for the largest, the RowPlan of drivers/band-plan.ts. */
const DRIVER_BYTES: usize = 176;
const MOST_STAGES: i32 = 6;
/** For each kind of h: a uniform list, a centred one and a general one; see core/h-terms.ts. */
export const MOST_LISTS: i32 = 12;

/** Does one operation on variables [from, to), and returns their part of the value. */
export type Kernel = (job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32) => f64;
/** Runs once after all tiles of a stage, with its totals, and returns what it adds to the value. */
export type Finisher = (job: Job, op: Op, out: Vector) => f64;
export type Runner = (job: Job) => f64;
export type Hook = (job: Job) => void;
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

/** One step of an evaluation, over all variables. Most bases need only one. */
@final @unmanaged
export class Stage extends Kernels {
  extent: i32;
  tile: i32;
  /** Whether this stage sets the output. Earlier stages leave it alone and later ones add to it. */
  writes: bool;
  /** Whether it reads only within REACH of its tile and of both ends, and finishes each tile but for those ends. */
  readsNearby: bool;
  /** How far past its tile it then reads, except for a Hessian. Even, and at most REACH. */
  readsAhead: i32;
  finisher: u32;

  /** Whether chunks may run side by side. They then write nothing of each other's, and add up only into job.totals. */
  splits: bool;
  /** The variables before a chunk that the kernel must go over again for its carries, with job.isLeadIn set. */
  leadIn: i32;
  /** For a kernel whose last bits turn on where it starts. They must not turn on its thread's previous chunk. */
  alwaysLeadsIn: bool;
  /** Where chunks overlap: the order in which they run, in waves of chunks that do not, and where each wave ends. */
  order: Indices | null;
  waveEnds: Indices | null;
  /** A byte for each operation: the runs that the calling thread is to do alone before it asks for others again. */
  rests: u64;

  // For hessian/terms.ts. The Hessian kernel stores whole rows, or else termHessian fills a buffer by terms.
  storesRows: bool;
  termHessian: u32;
  pairs: u64;
  firstTerm: i32;
  endTerm: i32;
  variableOf: VariableOf;

  use(op: Op, kernel: Kernel): void { this.setKernel(op, kernel.index); }
  useTermHessian(kernel: Kernel): void { this.termHessian = kernel.index; }
  onFinish(finisher: Finisher): void { this.finisher = finisher.index; }

  @inline rest(op: Op): i32 { return load<u8>(changetype<usize>(this) + <usize>op, offsetof<Stage>("rests")); }
  @inline setRest(op: Op, runs: i32): void {
    store<u8>(changetype<usize>(this) + <usize>op, runs, offsetof<Stage>("rests"));
  }

  /** A product reads one more vector and a Hessian writes more, so these need their pauses shorter still. */
  @inline tileFor(op: Op): i32 {
    const movesMore = op == Op.Product || op == Op.Hessian;
    return movesMore && this.readsNearby && this.tile == STREAMING_TILE ? STREAMING_TILE / 2 : this.tile;
  }

  expectChanges(): void {
    if (this.readsNearby && this.tile == STREAMING_TILE) this.tile = CHANGED_TILE;
  }

  open(n: i32, writes: bool, splits: bool): Stage {
    this.extent = n;
    this.tile = writes && n >= STREAMING_FROM ? STREAMING_TILE : TILE;
    this.writes = writes;
    this.splits = splits;
    return this;
  }
}

/** The evaluation in progress. */
@final @unmanaged
export class Task {
  stage: Stage;
  op: Op;
  x: Vector;
  v: Vector;
  out: Vector;
  /** Where the h-terms are taken, if they are wanted. */
  hPoint: Vector | null;
  /** The v of the h-terms. It differs from the base's only in windows. */
  direction: Vector;
  /** Whether each tile is moved and mended on its own. x and v then hold only the edges; see core/window.ts. */
  inWindows: bool;
  /** Whether a tile is watched as it is moved, and not after its h-terms. */
  watchesFirst: bool;

  @inline set(op: Op, x: Vector, v: Vector, out: Vector, hPoint: Vector | null): void {
    this.op = op;
    this.x = x;
    this.v = this.direction = v;
    this.out = out;
    this.hPoint = hPoint;
    this.inWindows = this.watchesFirst = false;
  }
}

/** Active variables with one kind of h, in ascending order. Those in U have alpha and beta negated. */
@final @unmanaged
export class HTerms extends Kernels {
  /** Tells it from the job's other lists. */
  key: i32;
  /** The next block; see core/h-terms.ts. */
  next: usize;
  centre: f64;
  alpha: f64;

  use(op: Op, kernel: HKernel): void { this.setKernel(op, kernel.index); }
}

/** To a cache line, which two threads must not share. */
@inline function apart(bytes: usize): usize { return (bytes + 63) & ~63; }
@inline function aligned(bytes: usize): usize { return (bytes + 15) & ~15; }

const STAGE_BYTES: usize = (offsetof<Stage>() + 15) & ~15;

/** The triangle is the Hessian's. */
@final @unmanaged
export class Job extends Triangle {
  stageCount: i32;
  hListCount: i32;
  /** For each chunk and list, the address of its first block, or 0. */
  hStarts: Indices;
  hBlocksEnd: usize;
  /** Whether the base is shifted, scaled, warped or multiplied, or has a linear term taken off. See core/change.ts. */
  changed: bool;
  /** Table indices of a base's optional Hook, run once, and of its end terms. */
  prepare: u32;
  ends: u32;
  /** That of a Runner, for a base that does more than run each stage once. */
  runner: u32;
  /** A stage that by itself does every operation for which it has a kernel. */
  soleStage: Stage | null;
  /** The table index of a formula that drivers/tape.ts differentiates. */
  formula: u32;

  /** Work vectors that the base asked for, `vectorBytes` apart. */
  vectorCount: i32;
  vectorBytes: usize;
  workspace: usize;

  chunk: i32;
  chunkResults: Vector;
  isLeadIn: bool;
  threads: i32;
  /** Doubles that a driver asked for, of which each thread has its own. They start as zeros. */
  scratchLength: i32;
  /** For core/window.ts. All threads share it. */
  edges: Vector;
  /** This thread's two windows, and then its scratch. Each copy of the job comes next, with the same after it. */
  window: Vector;

  factor: f64;
  shift: Vector | null;
  scale: Vector | null;
  scaledX: Vector;
  scaledV: Vector;
  tilt: Vector | null;
  tiltCentre: Vector;

  /** The w of core/warp.ts, or 0. */
  warp: f64;
  warpCentre: Vector;
  warpSlopes: Vector;
  warpBends: Vector;
  baseGradient: Vector;

  /** Upper bounds, from which the host reserves room for the Hessian. */
  hessianEntries: f64;
  patternEntries: f64;
  hessianRuns: f64;
  buildPattern: Hook;
  assemble: Assembler;
  runs: Indices;
  /** The base's part, if that is constant, and how often it has been wanted so far. */
  constantHessian: Vector | null;
  assemblies: i32;
  /** Whether the stages store every entry, so that the Hessian is made tile by tile like a vector. */
  storesRows: bool;
  /** The table index of an optional Hook that follows `buildPattern`. */
  planRows: u32;
  /** Like `spare`. */
  otherSpare: Vector;

  /** dy/dx of core/change.ts, unless that is 1 throughout. */
  @inline get slopes(): Vector | null { return this.warp != 0 ? this.warpSlopes : this.scale; }

  /** Numbers from the catalogue entry. */
  @inline get parameters(): Vector { return changetype<Vector>(changetype<usize>(this) + aligned(offsetof<Job>())); }
  /** What a driver keeps between tiles and stages. */
  @inline get saved(): Vector { return this.parameters.from(4); }

  @inline get totals(): Vector { return this.saved.from(SAVED); }
  /** What a driver keeps for good. */
  @inline get driverRoom(): usize { return this.totals.address(TOTALS); }
  @inline get task(): Task { return changetype<Task>(this.driverRoom + DRIVER_BYTES); }
  @inline get watch(): Watch { return changetype<Watch>(changetype<usize>(this.task) + aligned(offsetof<Task>())); }
  @inline get ownEdges(): Vector {
    return changetype<Vector>(changetype<usize>(this.watch) + aligned(offsetof<Watch>()));
  }
  @inline get secondWindow(): Vector { return this.window.from(WINDOW_LENGTH); }
  @inline get scratch(): Vector { return this.window.from(2 * WINDOW_LENGTH); }

  @inline stage(i: i32): Stage {
    return changetype<Stage>(this.ownEdges.address(EDGES_LENGTH) + <usize>i * STAGE_BYTES);
  }
  // Stages that are not the base's own. See core/change.ts and hessian/assemble.ts.
  @inline get before(): Stage { return this.stage(MOST_STAGES); }
  @inline get after(): Stage { return this.stage(MOST_STAGES + 1); }
  @inline get copying(): Stage { return this.stage(MOST_STAGES + 2); }
  @inline get onlyH(): Stage { return this.stage(MOST_STAGES + 3); }

  @inline hList(i: i32): HTerms {
    return changetype<HTerms>(changetype<usize>(this.stage(MOST_STAGES + 4)) + <usize>i * offsetof<HTerms>());
  }
  @inline vector(i: i32): Vector { return changetype<Vector>(this.workspace + <usize>i * this.vectorBytes); }

  @inline static bytes(): usize { return changetype<usize>(changetype<Job>(0).hList(MOST_LISTS)); }

  /** Of the windows with their scratch. */
  @inline get scratchBytes(): usize { return apart(<usize>(2 * WINDOW_LENGTH + this.scratchLength) << 3); }
  @inline get copyBytes(): usize { return apart(Job.bytes()) + this.scratchBytes; }

  copyFor(thread: i32): Job {
    const address = changetype<usize>(this.window) + this.scratchBytes + <usize>thread * this.copyBytes;
    const copy = changetype<Job>(address);
    memory.copy(address, changetype<usize>(this), Job.bytes());
    copy.window = changetype<Vector>(address + apart(Job.bytes()));
    return copy;
  }

  @inline clearTotals(): void {
    for (let t = 0; t < unrolled(TOTALS / 2); t++) this.totals.setPair(2 * t, f64x2.splat(0));
  }

  /** A search may have assembled the Hessian of the base as it was. */
  forgetHessian(): void { this.assemblies = 0; }

  /** Before any sum is kept, since the tiles decide its last bits. */
  expectChanges(): void {
    const stage = this.soleStage;
    this.changed = true;
    if (stage) stage.expectChanges();
  }

  needScratch(length: i32): void { this.scratchLength = max(this.scratchLength, length); }

  /** The stage that alone does this operation, if there is one. */
  @inline soleStageFor(op: Op): Stage | null {
    const stage = this.soleStage;
    return stage && stage.kernel(op) ? stage : null;
  }

  runInstead(runner: Runner): void {
    this.runner = runner.index;
    this.soleStage = null;
  }

  onPrepare(hook: Hook): void { this.prepare = hook.index; }

  addStage(writes: bool, splits: bool = false): Stage {
    if (this.stageCount == MOST_STAGES) unreachable();
    const stage = this.stage(this.stageCount++);
    this.soleStage = this.stageCount == 1 && writes ? stage : null;
    return stage.open(this.n, writes, splits);
  }
}
