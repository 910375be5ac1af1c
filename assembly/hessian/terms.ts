// Assembles the Hessian of a sum of small terms. A kernel writes the second derivatives of a batch of terms into a
// buffer, one row per pair of slots. A plan, made once, then adds them to the matrix in evenly spaced runs.
import { addEnds } from "../core/ends";
import { Job, Stage } from "../core/job";
import { Op } from "../core/operations";
import { runStage } from "../core/stages";
import { Indices, Vector } from "../simd/arrays";
import { finishPlacing, noteEntry, positionOf, startCounting, startPlacing } from "./entries";

/** Terms per call of a Hessian kernel. */
export const BATCH: i32 = 128;
export const SLOTS: i32 = 9;
const PAIRS: i32 = SLOTS * (SLOTS + 1) / 2;
/** Not a power of two, so that the rows fall into different cache sets. */
export const BUFFER_ROW: i32 = BATCH + 8;

const buffer = changetype<Vector>(memory.data(PAIRS * BUFFER_ROW * 8, 64));
/** The variable in each slot of each term of a batch. */
const variables = changetype<Indices>(memory.data(SLOTS * BATCH * 4, 16));

/** The number of the pair of slots p and q. */
@inline export function pairOf(p: i32, q: i32): i32 { return max(p, q) * (max(p, q) + 1) / 2 + min(p, q); }
@inline export function hasPair(pairs: u64, p: i32, q: i32): bool { return (pairs >> <u64>pairOf(p, q) & 1) != 0; }

/** `count` neighbours in the buffer, which go to every `step`-th entry from `position`. A count of 0 ends a batch. */
@final @unmanaged
export class Run {
  source: u16;
  count: u16;
  position: i32;
  step: i32;

  @inline get next(): Run { return changetype<Run>(changetype<usize>(this) + offsetof<Run>()); }
}

/**
 * Lets a stage's terms take part in the Hessian.
 * @param entries a bound on the entries that they add below the diagonal
 * @param breaks a bound on the places where the spacing of one pair's entries changes
 */
export function assembleByTerms(job: Job, stage: Stage, terms: i32, entries: f64, breaks: f64): void {
  const pairs = <f64>popcnt(stage.pairs);
  const batches = <f64>((stage.endTerm - stage.firstTerm) / BATCH + 2);
  let diagonalPairs = 0;
  for (let p = 0; p < SLOTS; p++) diagonalPairs += <i32>hasPair(stage.pairs, p, p);
  // The diagonal, and room for end terms.
  if (!job.hessianEntries) job.hessianEntries = job.patternEntries = job.n + 8;
  job.hessianEntries += entries;
  job.patternEntries += <f64>terms * (pairs - diagonalPairs);
  if (!stage.storesRows) job.hessianRuns += pairs * (batches + breaks) + batches;
  job.storesRows = stage.storesRows && (job.stageCount == 1 || job.storesRows);
  job.buildPattern = buildPattern;
  job.assemble = assemble;
}

function findVariables(job: Job, stage: Stage, from: i32): void {
  for (let p = 0; p < SLOTS; p++) {
    let used = false;
    for (let q = 0; q < SLOTS; q++) used = used || hasPair(stage.pairs, p, q);
    if (!used) continue;
    for (let t = 0; t < BATCH; t++) {
      variables[p * BATCH + t] = from + t < stage.endTerm ? stage.variableOf(job, from + t, p) : -1;
    }
  }
}

function noteBatch(job: Job, stage: Stage): void {
  // Term by term, so that a long row arrives nearly sorted.
  for (let t = 0; t < BATCH; t++) {
    for (let p = 1; stage.pairs >> <u64>pairOf(p, 0); p++) {
      for (let seen = stage.pairs >> <u64>pairOf(p, 0) & ((<u64>1 << p) - 1); seen; seen &= seen - 1) {
        const i = variables[p * BATCH + t];
        const j = variables[<i32>ctz(seen) * BATCH + t];
        if (min(i, j) >= 0) noteEntry(job, max(i, j), min(i, j));
      }
    }
  }
}

function noteAll(job: Job): void {
  for (let s = 0; s < job.stageCount; s++) {
    const stage = job.stage(s);
    for (let from = stage.firstTerm; from < stage.endTerm; from += BATCH) {
      findVariables(job, stage, from);
      noteBatch(job, stage);
    }
  }
  addEnds(job, Op.Pattern, job.spare, job.spare, job.spare);
}

/** Fills `run`, and returns the free one after it. */
function startRun(job: Job, run: Run, source: i32, position: i32): Run {
  if (<f64>((changetype<usize>(run) - changetype<usize>(job.runs)) / offsetof<Run>()) >= job.hessianRuns) unreachable();
  run.source = <u16>source;
  run.count = 1;
  run.position = position;
  run.step = 0;
  return run.next;
}

function planPair(job: Job, free: Run, p: i32, q: i32): Run {
  let open: Run | null = null;
  for (let t = 0; t < BATCH; t++) {
    const i = variables[p * BATCH + t];
    const j = variables[q * BATCH + t];
    if (min(i, j) < 0) {
      open = null;
      continue;
    }
    const source = pairOf(p, q) * BUFFER_ROW + t;
    const position = positionOf(job, max(i, j), min(i, j));
    if (open && (open.count == 1 || position == open.position + <i32>open.count * open.step)) {
      if (open.count++ == 1) open.step = position - open.position;
    } else {
      open = free;
      free = startRun(job, free, source, position);
    }
    // Two slots with the same variable: both (p, q) and (q, p) land on the diagonal.
    if (p != q && i == j) free = startRun(job, free, source, position);
  }
  return free;
}

/** Plans a batch, after a heading run whose position is the end of all that the batch touches. */
function planBatch(job: Job, stage: Stage, heading: Run): Run {
  let free = startRun(job, heading, 0, 0);
  for (let p = 0; p < SLOTS; p++) {
    for (let q = 0; q <= p; q++) if (hasPair(stage.pairs, p, q)) free = planPair(job, free, p, q);
  }
  heading.count = 0;
  for (let run = heading.next; run != free; run = run.next) {
    heading.position = max(heading.position, run.position + max((<i32>run.count - 1) * run.step, 0) + 1);
  }
  free.count = 0;
  return free;
}

function buildPattern(job: Job): void {
  startCounting(job);
  noteAll(job);
  startPlacing(job);
  noteAll(job);
  finishPlacing(job);

  let free = changetype<Run>(job.runs);
  for (let s = 0; s < job.stageCount; s++) {
    const stage = job.stage(s);
    if (stage.storesRows) continue;
    for (let from = stage.firstTerm; from < stage.endTerm; from += BATCH) {
      findVariables(job, stage, from);
      free = planBatch(job, stage, free);
    }
  }
}

/** Adds the buffer to the matrix, and returns the heading of the next batch. */
function addRuns(run: Run, values: Vector): Run {
  for (; run.count; run = run.next) {
    const step = run.step;
    const count = <i32>run.count;
    let source = buffer.from(run.source);
    let target = values.from(run.position);
    let t = 0;
    if (step == 0) {
      let total: f64 = 0;
      for (; t < count; t++) total += source[t];
      target.add(0, total);
      continue;
    }
    for (; t + 4 <= count; t += 4, source = source.from(4), target = target.from(4 * step)) {
      target.add(0, source[0]);
      target.add(step, source[1]);
      target.add(2 * step, source[2]);
      target.add(3 * step, source[3]);
    }
    for (; t < count; t++, source = source.from(1), target = target.from(step)) target.add(0, source[0]);
  }
  return run;
}

function assemble(job: Job, x: Vector, values: Vector): void {
  let heading = changetype<Run>(job.runs);
  let cleared = 0;
  job.task.set(Op.Hessian, x, x, values, null);
  for (let s = 0; s < job.stageCount; s++) {
    const stage = job.stage(s);
    if (stage.storesRows) values.clear(0, cleared = job.rowStart[job.n]);
    if (stage.storesRows || !stage.pairs) {
      runStage(job, stage);
      continue;
    }
    for (let from = stage.firstTerm; from < stage.endTerm; from += BATCH) {
      call_indirect<f64>(stage.termHessian, job, x, x, buffer, from, min(from + BATCH, stage.endTerm));
      // Clearing just ahead of the runs saves a trip through memory.
      if (heading.position > cleared) values.clear(cleared, heading.position);
      cleared = max(cleared, heading.position);
      heading = addRuns(heading.next, values);
    }
  }
  values.clear(cleared, job.rowStart[job.n]);
  addEnds(job, Op.Hessian, x, x, values);
}
