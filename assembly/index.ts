// The boundary with the host; src/core/wasm/exports.ts has its types. Every file under bases/ adds an export
// of its own, which installs that base in a job.
import { evaluateChanged, scaleHessian, toBaseCoordinates } from "./core/change";
import { addEnds } from "./core/ends";
import { addHTerms } from "./core/h-terms";
import { Job } from "./core/job";
import { Op } from "./core/operations";
import { runSingleTile, runStages } from "./core/stages";
import { Indices, Vector } from "./simd/arrays";
import { cbrt } from "./simd/cbrt";
import { exp } from "./simd/exp";
import { firstLane, k } from "./simd/lanes";

export { addHTermList } from "./core/h-terms";
export { host } from "./drivers/host";
export { sparse } from "./drivers/sparse";
export * from "./programs/maths";
export { program } from "./programs/program";

/** The host's part of the memory starts here. */
export function heapBase(): usize { return __heap_base; }
export function jobBytes(): usize { return Job.bytes(); }

export function openJob(job: Job, n: i32, first: f64, second: f64, third: f64): void {
  memory.fill(changetype<usize>(job), 0, Job.bytes());
  job.n = n;
  job.parameters[0] = first;
  job.parameters[1] = second;
  job.parameters[2] = third;
  job.factor = 1;
}

// What the installed base needs.
export function vectorCount(job: Job): i32 { return job.vectorCount; }
export function hessianEntries(job: Job): f64 { return job.hessianEntries; }
export function patternEntries(job: Job): f64 { return job.patternEntries; }
export function hessianRuns(job: Job): f64 { return job.hessianRuns; }

export function setWorkspace(job: Job, workspace: usize, vectorBytes: usize): void {
  job.workspace = workspace;
  job.vectorBytes = vectorBytes;
  if (job.prepare) call_indirect<void>(job.prepare, job);
}

export function setTransform(job: Job, shift: Vector, scale: Vector, scaledX: Vector, scaledV: Vector): void {
  job.changed = true;
  job.shift = shift;
  job.scale = scale;
  job.scaledX = scaledX;
  job.scaledV = scaledV;
}

export function setFactor(job: Job, factor: f64): void {
  job.changed = true;
  job.factor = factor;
}

/** Takes off the linear term that makes `x` stationary. */
export function plant(job: Job, x: Vector, tilt: Vector, centre: Vector): void {
  memory.copy(centre.address(0), toBaseCoordinates(job, x).address(0), <usize>job.n << 3);
  runStages(job, Op.Gradient, centre, centre, tilt, false);
  job.changed = true;
  job.tilt = tilt;
  job.tiltCentre = centre;
}

/** Value, gradient, product or diagonal. `out` must be neither `x` nor `v`. */
export function evaluate(job: Job, op: Op, x: Vector, v: Vector, out: Vector): f64 {
  if (job.changed) return evaluateChanged(job, op, x, v, out);
  if (job.stageCount == 1 && job.n <= job.stage(0).tile) return runSingleTile(job, op, x, v, out);
  return runStages(job, op, x, v, out, true);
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
  // Gives the padding variable of the h-terms a diagonal entry, just past the values.
  rowStart[job.n + 1] = rowStart[job.n] + 1;
}

export function assemble(job: Job, x: Vector, values: Vector): void {
  if (job.storesRows && !job.scale && job.factor == 1) {
    addEnds(job, Op.ClearEntries, x, x, values);
    runStages(job, Op.Hessian, x, x, values, true);
    return;
  }
  job.assemble(job, toBaseCoordinates(job, x), values);
  scaleHessian(job, values);
  addHTerms(job, Op.Hessian, x, x, values, 0, job.n);
}

// The host's own Math differs between engines in the last bits, so it borrows these.
export function scalarExp(a: f64): f64 { return firstLane(exp(k(a))); }
export function scalarLog(a: f64): f64 { return NativeMath.log(a); }
export function scalarCbrt(a: f64): f64 { return firstLane(cbrt(k(a))); }
export { scalarCos, scalarSin } from "./simd/trig";
