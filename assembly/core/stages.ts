// Runs a stage: chunk by chunk, and each chunk tile by tile. This is the one place that splits work among threads.
// A chunk's results never depend on which thread had it, and its sums are added in the order of the chunks, so every
// number of threads gives the same bits.
// Each tile is a call of its own, which also lets the engine swap in optimised code during the first evaluation.
import { Indices, Vector } from "../simd/arrays";
import { addEnds } from "./ends";
import { addAllHTerms, addHTerms, startHTerms } from "./h-terms";
import { CHUNK_RESULTS, Job, Stage, Task, TOTALS } from "./job";
import { Op } from "./operations";
import { corrected, roundingError } from "./two-sum";
import { watchTile } from "./watch";
import { runInWindows } from "./window";

/** Whether the workers are to take part in a stage. Rounds of one kind take about equally long. */
@external("host", "openRound")
declare function openRound(kind: usize, chunks: i32): bool;

/** Returns the rest for rounds of this kind. */
@external("host", "closeRound")
declare function closeRound(kind: usize, chunks: i32, wasShared: bool): i32;

/** Has the threads call runSharedChunk once for each place in [from, to), and waits for them. */
@external("host", "shareOut")
declare function shareOut(job: Job, from: i32, to: i32): void;

/** With fewer chunks than this, waking a thread costs as much as it gains. */
const FEWEST_SHARED: i32 = 6;

@inline function runTile(job: Job, task: Task, kernel: u32, from: i32, to: i32): f64 {
  if (task.inWindows) return runInWindows(job, kernel, from, to);
  return call_indirect<f64>(kernel, job, task.x, task.v, task.out, from, to);
}

/** Each tile gets its h-terms, and is watched, while it is still in the cache. */
@inline function runTiles(job: Job, task: Task, stage: Stage, chunk: i32, start: i32, end: i32): f64 {
  const kernel = stage.kernel(task.op);
  const point = stage.writes ? task.hPoint : null;
  const tile = stage.tileFor(task.op);
  const watches = job.watch.isOn != 0 && !task.watchesFirst;
  let total: f64 = 0;
  let error: f64 = 0;
  if (point) startHTerms(job, chunk);
  for (let from = start; from < end; from += tile) {
    const to = min(from + tile, end);
    let part = kernel ? runTile(job, task, kernel, from, to) : 0;
    if (point) part += addHTerms(job, task.op, point, task.direction, task.out, to);
    if (point && watches) watchTile(job.watch, point, from, to);
    const sum = total + part;
    error += roundingError(total, part, sum);
    total = sum;
  }
  return corrected(total, error);
}

@inline function resultsOf(job: Job, chunk: i32): Vector { return job.chunkResults.from(chunk * CHUNK_RESULTS); }
@inline function countsOf(job: Job, chunk: i32): Indices {
  return changetype<Indices>(resultsOf(job, chunk).from(1 + TOTALS));
}

@inline function chunkAt(stage: Stage, place: i32): i32 {
  const order = stage.order;
  return order ? order[place] : place;
}

/** @param followsOn whether the job has just had the chunk before, and so has the kernel's carries already */
function runChunk(job: Job, chunk: i32, followsOn: bool): void {
  const task = job.task;
  const stage = task.stage;
  const kernel = stage.kernel(task.op);
  const from = chunk * job.chunk;
  const needsCarries = !followsOn || stage.alwaysLeadsIn;
  if (needsCarries && from > 0 && stage.leadIn && kernel) {
    job.isLeadIn = true;
    runTile(job, task, kernel, from - stage.leadIn, from);
    job.isLeadIn = false;
  }
  const results = resultsOf(job, chunk);
  job.clearTotals();
  results[0] = runTiles(job, task, stage, chunk, from, min(from + job.chunk, stage.extent));
  for (let t = 0; t < TOTALS; t += 2) results.setPair(1 + t, job.totals.pair(t));
}

/** Each thread works on a copy of the job, with scratch room of its own. */
export function runSharedChunk(job: Job, thread: i32, place: i32): void {
  const own = job.copyFor(thread);
  const chunk = chunkAt(job.task.stage, place);
  own.watch.infeasible = own.watch.misidentified = 0;
  runChunk(own, chunk, false);
  countsOf(job, chunk)[0] = own.watch.infeasible;
  countsOf(job, chunk)[1] = own.watch.misidentified;
}

function addUpChunks(job: Job, count: i32): f64 {
  let total: f64 = 0;
  let error: f64 = 0;
  job.clearTotals();
  for (let chunk = 0; chunk < count; chunk++) {
    const results = resultsOf(job, chunk);
    const sum = total + results[0];
    error += roundingError(total, results[0], sum);
    total = sum;
    for (let t = 0; t < TOTALS; t += 2) job.totals.addPair(t, results.pair(1 + t));
  }
  return corrected(total, error);
}

function runAlone(job: Job, stage: Stage, count: i32): void {
  for (let place = 0; place < count; place++) runChunk(job, chunkAt(stage, place), true);
}

function runShared(job: Job, stage: Stage, count: i32): void {
  const waveEnds = stage.waveEnds;
  for (let wave = 0, from = 0; from < count; wave++) {
    const to = waveEnds ? waveEnds[wave] : count;
    shareOut(job, from, to);
    from = to;
  }
  for (let chunk = 0; chunk < count; chunk++) {
    job.watch.infeasible += countsOf(job, chunk)[0];
    job.watch.misidentified += countsOf(job, chunk)[1];
  }
}

/** Alone or shared, as the host advises. */
function runRound(job: Job, stage: Stage, count: i32): void {
  const op = job.task.op;
  if (stage.rest(op) > 0) {
    stage.setRest(op, stage.rest(op) - 1);
    runAlone(job, stage, count);
    return;
  }
  const kind = changetype<usize>(stage) + <usize>op;
  const isShared = openRound(kind, count);
  if (isShared) runShared(job, stage, count);
  else runAlone(job, stage, count);
  stage.setRest(op, closeRound(kind, count, isShared));
}

function runChunks(job: Job, stage: Stage): f64 {
  const count = (stage.extent - 1) / job.chunk + 1;
  job.task.stage = stage;
  if (job.threads > 1 && stage.splits && count >= FEWEST_SHARED) runRound(job, stage, count);
  else runAlone(job, stage, count);
  return addUpChunks(job, count);
}

export function gainsFromThreads(job: Job): bool {
  let splits = false;
  for (let s = 0; s < job.stageCount; s++) splits = splits || job.stage(s).splits;
  return splits && job.n > (FEWEST_SHARED - 1) * job.chunk;
}

export function runTilesOf(job: Job, stage: Stage): f64 {
  if (stage.finisher) job.clearTotals();
  return stage.extent > job.chunk ? runChunks(job, stage) : runTiles(job, job.task, stage, 0, 0, stage.extent);
}

@inline export function finishStage(job: Job, stage: Stage): f64 {
  return stage.finisher ? call_indirect<f64>(stage.finisher, job, job.task.op, job.task.out) : 0;
}

/** Does the job's task. */
export function runStage(job: Job, stage: Stage): f64 {
  if (!stage.kernel(job.task.op) && !(stage.writes && job.task.hPoint)) return 0;
  const total = runTilesOf(job, stage);
  return total + finishStage(job, stage);
}

/** The base at `x`, with the h-terms at `hPoint` if there is one. */
export function runStages(job: Job, op: Op, x: Vector, v: Vector, out: Vector, hPoint: Vector | null = null): f64 {
  const sole = job.soleStageFor(op);
  let total: f64 = 0;
  job.task.set(op, x, v, out, hPoint);
  if (sole) total = runStage(job, sole);
  else if (job.runner) return call_indirect<f64>(job.runner, job);
  else for (let s = 0; s < job.stageCount; s++) total += runStage(job, job.stage(s));
  return total + addEnds(job, op, x, v, out);
}

/** The same for a small problem of one stage, where the loops of runStages would cost as much as the work. */
@inline export function runSingleTile(
  job: Job, stage: Stage, op: Op, x: Vector, v: Vector, out: Vector, hPoint: Vector,
): f64 {
  const finisher = stage.finisher;
  if (finisher) job.clearTotals();
  let total = call_indirect<f64>(stage.kernel(op), job, x, v, out, 0, job.n) + addAllHTerms(job, op, hPoint, v, out);
  if (job.watch.isOn) watchTile(job.watch, hPoint, 0, job.n);
  if (finisher) total += call_indirect<f64>(finisher, job, op, out);
  return total + addEnds(job, op, x, v, out);
}
