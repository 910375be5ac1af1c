// A base that reads only near its tile is moved and mended one tile at a time, in windows that stay in the cache.
// Its terms may also reach the variables at both ends, the edges, which are therefore moved first and mended last.
import { Vector } from "../simd/arrays";
import { Job, REACH, Stage } from "./job";
import { keepsOutput, mend } from "./mend";
import { move, multiply, subtract } from "./move";
import { Op } from "./operations";
import { watchAndShift } from "./watch";

/** Where the last edge begins. Even, as the start of every range is. */
@inline function lastEdge(job: Job): i32 { return (job.n - REACH) & ~1; }

/** Gives the task its y, and for a product its direction, at the variables [from, to) of these vectors. */
@inline function moveInto(job: Job, y: Vector, warpSlopes: Vector, v: Vector, from: i32, to: i32): void {
  const task = job.task;
  const scale = job.scale;
  move(job, changetype<Vector>(task.hPoint), y, warpSlopes, from, to);
  if (scale && task.op == Op.Product) multiply(v, scale, task.direction, from, to);
}

export function moveEdges(job: Job): void {
  moveInto(job, job.scaledX, job.warpSlopes, job.scaledV, 0, REACH);
  moveInto(job, job.scaledX, job.warpSlopes, job.scaledV, lastEdge(job), job.n);
}

/** Exchanges the output with what is set aside for it, at those of the variables [from, to) that lie on an edge. */
function swapEdges(job: Job, from: i32, to: i32): void {
  const out = job.task.out;
  for (let i = from; i < to; i += 2) {
    if (i >= REACH && i < lastEdge(job)) i = lastEdge(job);
    if (i >= to) return;
    const aside = job.edges.from(i < REACH ? i : REACH + i - lastEdge(job));
    const own = out.pair(i);
    out.setPair(i, aside.pair(0));
    aside.setPair(0, own);
  }
}

/** The edges of the output are left as zeros, to take their h-terms. */
@inline function mendTile(job: Job, y: Vector, slopes: Vector | null, from: i32, to: i32): f64 {
  const start = max(from, REACH);
  const end = min(to, lastEdge(job));
  if (job.task.op != Op.Value && (start > from || end < to)) swapEdges(job, from, to);
  return start < end ? mend(job, y, slopes, job.task.out, start, end) : 0;
}

@inline function shiftWatching(job: Job, y: Vector, start: i32, from: i32, to: i32, end: i32): void {
  const x = changetype<Vector>(job.task.hPoint);
  const shift = changetype<Vector>(job.shift);
  subtract(y, x, shift, start, from);
  watchAndShift(job.watch, y, x, shift, from, to);
  subtract(y, x, shift, to & ~1, end);
}

export function runInWindows(job: Job, kernel: u32, from: i32, to: i32): f64 {
  const task = job.task;
  // A warp never comes here for a product, so its slopes and a direction can share a window.
  const second = job.secondWindow.from(REACH - from);
  const y = job.shift ? job.window.from(REACH - from) : task.x;
  const v = job.scale && task.op == Op.Product ? second : task.v;
  const start = from == 0 || task.op == Op.Hessian ? from - REACH : from;
  const end = to + (task.op == Op.Hessian ? REACH : changetype<Stage>(job.soleStage).readsAhead);
  if (task.watchesFirst && !job.isLeadIn) shiftWatching(job, y, start, from, to, end);
  else if (job.shift) moveInto(job, y, second, second, start, end);

  const value = call_indirect<f64>(kernel, job, y, v, task.out, from, to);
  if (job.isLeadIn || keepsOutput(job, task.op)) return value;
  return job.factor * value + mendTile(job, y, job.warp != 0 ? second : job.scale, from, to);
}

/** After the tiles: brings the base's own output back to the edges, for the terms that are yet to be added there. */
export function reopenEdges(job: Job): void {
  if (job.task.op != Op.Value) swapEdges(job, 0, job.n);
}

@inline function addFromAside(out: Vector, aside: Vector, from: i32, to: i32): void {
  for (let i = from; i < to; i += 2) out.addPair(i, aside.pair(i - from));
}

/** Mends the edges, and gives them back their h-terms. Returns what that adds to the value. */
export function closeEdges(job: Job): f64 {
  const task = job.task;
  const atFirst = mend(job, task.x, job.slopes, task.out, 0, REACH);
  const atLast = mend(job, task.x, job.slopes, task.out, lastEdge(job), job.n);
  if (task.op != Op.Value) {
    addFromAside(task.out, job.edges, 0, REACH);
    addFromAside(task.out, job.edges.from(REACH), lastEdge(job), job.n);
  }
  return atFirst + atLast;
}
