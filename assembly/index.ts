// The functions that the host calls; boundary.ts has the rest of what the two share. Every file under bases/ adds an
// export of its own, which installs that base in a job.
import { addChangeStages, toBaseCoordinates } from "./core/change";
import { CHUNK_RESULTS, CHUNK_SIZE, Job, MOST_LISTS } from "./core/job";
import { Op } from "./core/operations";
import { runStages } from "./core/stages";
import { Indices, Vector } from "./simd/arrays";
import { cbrt } from "./simd/cbrt";
import { exp } from "./simd/exp";
import { firstLane, k } from "./simd/lanes";

export { evaluate } from "./core/evaluate";
export { addHChunk } from "./core/h-lists";
export { gainsFromThreads, runSharedChunk } from "./core/stages";
export { host } from "./drivers/host";
export { sparse } from "./drivers/sparse";
export { assemble, keepConstantHessian } from "./hessian/assemble";
export * from "./passes/index";
export { bandedProgram } from "./programs/banded";
export * from "./programs/maths";
export { program } from "./programs/program";
export * from "./residuals/index";
export * from "./search/index";

/** The host's part of the memory starts here. */
export function heapBase(): usize { return __heap_base; }
export function jobBytes(): usize { return Job.bytes(); }

export function openJob(job: Job, n: i32, first: f64, second: f64, third: f64): void {
  memory.fill(changetype<usize>(job), 0, Job.bytes());
  job.n = n;
  job.parameters[0] = first;
  job.parameters[1] = second;
  job.parameters[2] = third;
  job.chunk = CHUNK_SIZE;
  job.factor = 1;
  job.edges = job.ownEdges;
  job.onlyH.open(n, true, true);
  addChangeStages(job);
}

// What the installed base needs.
export function vectorCount(job: Job): i32 { return job.vectorCount; }
export function hessianEntries(job: Job): f64 { return job.hessianEntries; }
export function patternEntries(job: Job): f64 { return job.patternEntries; }
export function hessianRuns(job: Job): f64 { return job.hessianRuns; }

export function watchAddress(job: Job): usize { return changetype<usize>(job.watch); }
export function chunkSize(job: Job): i32 { return job.chunk; }

@inline function chunkCount(job: Job): i32 { return (job.n - 1) / job.chunk + 1; }
@inline function ownBytes(job: Job, threads: i32): usize {
  return job.scratchBytes + (threads > 1 ? <usize>threads * job.copyBytes : 0);
}

/** For the threads' scratch, and for what is kept of each chunk. */
export function privateBytes(job: Job, threads: i32): usize {
  return ownBytes(job, threads) + <usize>chunkCount(job) * (8 * CHUNK_RESULTS + 4 * MOST_LISTS);
}

export function setPrivateRoom(job: Job, threads: i32, room: usize, hBlocks: usize): void {
  job.threads = threads;
  job.window = changetype<Vector>(room);
  job.chunkResults = changetype<Vector>(room + ownBytes(job, threads));
  job.hStarts = changetype<Indices>(job.chunkResults.address(chunkCount(job) * CHUNK_RESULTS));
  job.hBlocksEnd = hBlocks;
}

export function setWorkspace(job: Job, workspace: usize, vectorBytes: usize): void {
  job.workspace = workspace;
  job.vectorBytes = vectorBytes;
  if (job.prepare) call_indirect<void>(job.prepare, job);
}

export function setTransform(job: Job, shift: Vector, scale: Vector | null, scaledX: Vector, scaledV: Vector): void {
  job.expectChanges();
  job.forgetHessian();
  job.shift = shift;
  job.scale = scale;
  job.scaledX = scaledX;
  job.scaledV = scaledV;
}

/** After setTransform. The last three are room for the kernels. */
export function setWarp(job: Job, warp: f64, xbar: Vector, slopes: Vector, bends: Vector, baseGradient: Vector): void {
  job.forgetHessian();
  job.warp = warp;
  job.warpCentre = xbar;
  job.warpSlopes = slopes;
  job.warpBends = bends;
  job.baseGradient = baseGradient;
}

export function setFactor(job: Job, factor: f64): void {
  job.changed = true;
  job.forgetHessian();
  job.factor = factor;
}

/** Takes off the linear term that makes `x` stationary. */
export function plant(job: Job, x: Vector, tilt: Vector, centre: Vector): void {
  job.expectChanges();
  memory.copy(centre.address(0), toBaseCoordinates(job, Op.Gradient, x, x).address(0), <usize>job.n << 3);
  runStages(job, Op.Gradient, centre, centre, tilt);
  job.tilt = tilt;
  job.tiltCentre = centre;
}

export function buildPattern(
  job: Job, rowStart: Indices, columns: Indices, runs: Indices, spare: Vector, otherSpare: Vector,
): void {
  job.rowStart = rowStart;
  job.columns = columns;
  job.runs = runs;
  job.spare = spare;
  job.otherSpare = otherSpare;
  job.buildPattern(job);
  if (job.planRows) call_indirect<void>(job.planRows, job);
}

// The host's own Math differs between engines in the last bits, so it borrows these.
export function scalarExp(a: f64): f64 { return firstLane(exp(k(a))); }
export function scalarLog(a: f64): f64 { return NativeMath.log(a); }
export function scalarCbrt(a: f64): f64 { return firstLane(cbrt(k(a))); }
export { scalarCos, scalarSin } from "./simd/trig";
