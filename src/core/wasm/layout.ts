// Where the parts of one problem lie within its share of a memory.
import { BoxgenError } from '../support/errors.js';
import { MAX_HESSIAN_ENTRIES } from '../support/limits.js';
import { grouped } from '../support/wording.js';
import { anyExports, CACHE_LINE, MAX_BYTES } from './arena.js';
import { HessianRun, PADDING } from './boundary.js';
import type { CoreExports, Installer } from './exports.js';
import { hBlockBytes } from './h-terms.js';
import { threadsAvailable } from './threads/available.js';

/** What it takes to install a base in WebAssembly: which kernels, and how much room. */
export interface Blueprint {
  /** The export that installs it. */
  name: string;
  n: number;
  /** Up to three numbers for its formula. */
  parameters?: readonly number[];
  /** Room after its work vectors, for data of its own. */
  dataBytes?: number;
  /** Arrays that only a Hessian or a Jacobian needs. They are left out if they do not fit, and that matrix with them. */
  optionalBytes?: readonly number[];
  /** Whether its Hessian is constant, and costs more to compute than to copy. */
  keepsHessian?: boolean;
}

export interface Changes {
  transformed?: boolean;
  warped?: boolean;
  planted?: boolean;
  /** As many as are wanted. */
  threads?: number;
}

/** Offsets in bytes, each of the first of its vectors where it has several. */
export interface Layout {
  bytes: number;
  vectorBytes: number;
  threads: number;
  job: number;
  /** For the threads' scratch, and the results of chunks. */
  privateRoom: number;
  /** For the problem's own arrays: lower, upper and xbar. */
  box: number;
  side: number;
  scratch: number;
  workspace: number;
  data: number;
  transform: number;
  warp: number;
  tilt: number;
  hTerms: number;
  /** Absent where they do not fit. */
  optional?: number[];
  hessianEntries: number;
  /** Absent where the Hessian is too large to assemble. */
  hessian?: {
    rowStart: number;
    columns: number;
    runs: number;
    scratch: number;
    results: number[];
    constant?: number;
  };
  /** For users, and for boxgen's own further arrays. There are fewer where room is short. */
  vectors: number[];
  spareVectors: number[];
}

/** Zeros between vectors, which assembly/simd/arrays.ts relies on. */
const PAD_BYTES = 8 * PADDING;
const IN_PLACE_VECTORS = 24;
const SPARE_VECTORS = 8;
const IN_PLACE_HESSIANS = 2;
/** In-place vectors that come before in-place Hessians when room is short. */
const FIRST_VECTORS = 4;

const aligned = (bytes: number): number => Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;

export function install(exports: CoreExports, job: number, { name, n, parameters = [] }: Blueprint): void {
  exports.openJob(job, n, parameters[0] ?? 0, parameters[1] ?? 0, parameters[2] ?? 0);
  (exports as unknown as Record<string, Installer>)[name](job);
}

/** @param share of the optional room, without which results are the same but slower */
export function planLayout(
  blueprint: Blueprint,
  { transformed, warped, planted, threads: wanted = 1 }: Changes,
  share: number = 1,
): Layout {
  // A dry run, in the spare room after the static data, tells what the base needs.
  const exports = anyExports();
  const probe = aligned(exports.heapBase());
  const { n } = blueprint;
  install(exports, probe, blueprint);

  const vectorBytes = aligned(8 * n) + PAD_BYTES;
  let bytes = 0;
  const reserve = (size: number): number => (bytes += aligned(size)) - aligned(size);
  const reserveVectors = (count: number): number =>
    reserve(count && PAD_BYTES + count * vectorBytes) + PAD_BYTES;
  const reserveAsManyAsFit = (count: number, size: number): number[] =>
    Array.from({ length: Math.floor(Math.min(share * count, (MAX_BYTES - bytes) / aligned(size))) }, () =>
      reserve(size),
    );

  const threads = wanted > 1 && exports.gainsFromThreads(probe) ? threadsAvailable(wanted) : 1;
  const job = reserve(exports.jobBytes());
  const privateRoom = reserve(exports.privateBytes(probe, threads));
  const box = reserveVectors(3);
  const side = reserve(n);
  const scratch = reserveVectors(3);
  const vectorCount = exports.vectorCount(probe);
  const workspace = reserveVectors(vectorCount);
  const data = workspace + vectorCount * vectorBytes;
  if (blueprint.dataBytes) reserve(PAD_BYTES + blueprint.dataBytes);
  const transform = reserveVectors(transformed ? 4 : 0);
  const warp = reserveVectors(warped ? 3 : 0);
  const tilt = reserveVectors(planted ? 2 : 0);
  const hTerms = reserve(hBlockBytes(n, exports.chunkSize(probe)));
  if (bytes > MAX_BYTES) {
    throw new BoxgenError(
      'too-large',
      `This problem needs ${grouped(bytes)} bytes, more than WebAssembly can address. Use a smaller n.`,
      { field: 'n' },
    );
  }

  const fit = (sizes: readonly number[]): boolean =>
    sizes.reduce((sum, size) => sum + aligned(size), bytes) <= MAX_BYTES;
  const { optionalBytes = [] } = blueprint;
  const optional = fit(optionalBytes) ? optionalBytes.map(reserve) : undefined;

  const hessianEntries = exports.hessianEntries(probe);
  const valueBytes = 8 * (hessianEntries + 1);
  const parts = [
    4 * (n + 2),
    4 * exports.patternEntries(probe),
    HessianRun.bytes * (exports.hessianRuns(probe) + 1),
    valueBytes,
  ];
  let hessian: Layout['hessian'];
  if (hessianEntries <= MAX_HESSIAN_ENTRIES && optional && fit(parts)) {
    const [rowStart, columns, runs, values] = parts.map(reserve);
    hessian = { rowStart, columns, runs, scratch: values, results: [] };
  }

  // These lie apart, so each has padding of its own at both ends.
  const vectors = reserveAsManyAsFit(FIRST_VECTORS, vectorBytes + PAD_BYTES);
  if (hessian) hessian.results = reserveAsManyAsFit(IN_PLACE_HESSIANS, valueBytes);
  vectors.push(...reserveAsManyAsFit(IN_PLACE_VECTORS - FIRST_VECTORS, vectorBytes + PAD_BYTES));
  const spareVectors = reserveAsManyAsFit(SPARE_VECTORS, vectorBytes + PAD_BYTES);
  if (hessian && blueprint.keepsHessian) [hessian.constant] = reserveAsManyAsFit(1, valueBytes);
  return {
    bytes,
    vectorBytes,
    threads,
    job,
    privateRoom,
    box,
    side,
    scratch,
    workspace,
    data,
    transform,
    warp,
    tilt,
    hTerms,
    optional,
    hessianEntries,
    hessian,
    vectors: vectors.map((at) => at + PAD_BYTES),
    spareVectors: spareVectors.map((at) => at + PAD_BYTES),
  };
}
