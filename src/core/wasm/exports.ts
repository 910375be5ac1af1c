// The exports of assembly/index.ts. Jobs, vectors and lists are passed by address.

/** Mirrors assembly/core/operations.ts. */
export const Op = { Value: 0, Gradient: 1, Product: 2, Diagonal: 3, Hessian: 4, Pattern: 5 } as const;
export type Op = (typeof Op)[keyof typeof Op];

/** Each gives the table index of a kernel of assembly/passes. */
export type PassName = `${
  | 'draw'
  | 'sample'
  | 'maxNorm'
  | 'placeBounds'
  | 'project'
  | 'countInside'
  | 'margins'
  | 'countInfeasible'
  | 'locate'
  | 'measure'
  | 'measurePlain'
  | 'timesRounding'
  | 'projectedGradientNorm'
  | 'placeTrial'
  | 'normAndSecant'
  | 'splitVariables'
  | 'freeDot'
  | 'addToFree'
  | 'advance'}Pass`;

export interface CoreExports extends Record<PassName, () => number> {
  /** Holds the kernels that jobs refer to by index. */
  table: WebAssembly.Table;
  heapBase(): number;
  jobBytes(): number;

  openJob(job: number, n: number, first: number, second: number, third: number): void;
  vectorCount(job: number): number;
  hessianEntries(job: number): number;
  patternEntries(job: number): number;
  hessianRuns(job: number): number;
  tileSize(): number;
  usualChunkSize(): number;
  chunkSize(job: number): number;
  privateBytes(job: number, threads: number): number;
  gainsFromThreads(job: number): boolean;

  setWorkspace(job: number, workspace: number, vectorBytes: number): void;
  setPrivateRoom(job: number, threads: number, room: number, hBlocks: number): void;
  addHChunk(
    job: number,
    chunk: number,
    kind: number,
    signs: number,
    xbar: number,
    alphas: number,
    betas: number,
    usualAlpha: number,
    active: number,
  ): void;
  setTransform(job: number, shift: number, scale: number, scaledX: number, scaledV: number): void;
  setFactor(job: number, factor: number): void;
  plant(job: number, x: number, tilt: number, centre: number): void;

  evaluate(job: number, op: Op, x: number, v: number, out: number): number;
  buildPattern(
    job: number,
    rowStart: number,
    columns: number,
    runs: number,
    spare: number,
    otherSpare: number,
  ): void;
  assemble(job: number, x: number, values: number): void;
  keepConstantHessian(job: number, room: number): void;
  runPass(pass: number, kernel: number, count: number, inputs: number, operands: number): void;
  runSharedChunk(job: number, thread: number, place: number): void;

  scalarExp(a: number): number;
  scalarLog(a: number): number;
  scalarCbrt(a: number): number;
  scalarSin(a: number): number;
  scalarCos(a: number): number;
  scalarAtan(a: number): number;
  scalarTanh(a: number): number;
  scalarPow(a: number, b: number): number;
  /** From assembly/bases/minpack2/minimal-surface.ts. */
  enneper(across: number, along: number): number;
}

/** Installs a base in an open job. */
export type Installer = (job: number) => void;
