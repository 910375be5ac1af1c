// The terms that make the chosen bounds active. With d = x - xbar, each kind gives h, h' and h''.
import { Indices, Vector } from "../simd/arrays";
import { cbrt } from "../simd/cbrt";
import { firstLane, k, secondLane, sumLanes } from "../simd/lanes";
import { Register } from "../simd/registers";
import { HTerms, Job, MOST_LISTS } from "./job";
import { jet } from "./jet";
import { Diagonal, givesValue, Gradient, Hessian, is, Op, Product, Value } from "./operations";

export const enum Kind { Linear, Cubic, SevenThirds, Square }

class Linear {
  @inline h(d: v128, _alpha: v128, beta: v128): void {
    jet(beta * d, beta, k(0));
  }
}

class Cubic {
  @inline h(d: v128, alpha: v128, beta: v128): void {
    const power = alpha * d * d;
    jet((power + beta) * d, k(3) * power + beta, k(6) * (alpha * d));
  }
}

class SevenThirds {
  @inline h(d: v128, alpha: v128, beta: v128): void {
    const root = cbrt(d);
    const power = alpha * d * root;
    jet((power + beta) * d, k(7.0 / 3) * power + beta, k(28.0 / 9) * (alpha * root));
  }
}

/** The square of sqrt(alpha) d + beta / (2 sqrt(alpha)), but for its constant, which the host adds. */
class Square {
  @inline h(d: v128, signedAlpha: v128, beta: v128): void {
    const alpha = f64x2.abs(signedAlpha);
    jet((alpha * d + beta) * d, k(2) * (alpha * d) + beta, k(2) * alpha);
  }
}

/**
 * What the terms of a list have in common, and so need not read: xbar and alpha in a uniform list, as most terms do,
 * and alpha in a centred one. These terms take the sign of their alpha from their beta.
 */
export const enum ListKind { Uniform, Centred, General, Count }
class Uniform {}
class Centred {}
class General {}

/** The last offset of the block that closes a list. */
export const BEYOND_EVERY_TILE: u32 = 0xffffffff;

/** Four terms, the unit of a list. Each chunk has lists of its own; see core/h-lists.ts. */
@final @unmanaged
export class Block {
  /** Of the variables within a vector, in bytes. */
  offset0: u32; offset1: u32; offset2: u32; offset3: u32;
  beta01: v128; beta23: v128;
  /** Absent from a uniform list. */
  centre01: v128; centre23: v128;
  /** In a general list only. */
  alpha01: v128; alpha23: v128;

  @inline setTerm(lane: i32, variable: i32, beta: f64): void {
    changetype<Indices>(this)[lane] = variable << 3;
    store<f64>(changetype<Vector>(this).address(lane), beta, offsetof<Block>("beta01"));
  }

  @inline setCentre(lane: i32, centre: f64): void {
    store<f64>(changetype<Vector>(this).address(lane), centre, offsetof<Block>("centre01"));
  }

  @inline setAlpha(lane: i32, alpha: f64): void {
    store<f64>(changetype<Vector>(this).address(lane), alpha, offsetof<Block>("alpha01"));
  }

  @inline repeatVariable(lane: i32): void { changetype<Indices>(this)[lane] = changetype<Indices>(this)[lane - 1]; }
}

@inline export function blockBytes(list: ListKind): usize {
  return offsetof<Block>("centre01") + <usize>list * (offsetof<Block>("alpha01") - offsetof<Block>("centre01"));
}

@inline function listKindOf<Layout>(): ListKind {
  if (is<Layout, Uniform>()) return ListKind.Uniform;
  return is<Layout, Centred>() ? ListKind.Centred : ListKind.General;
}

@inline function withSignOf(size: v128, sign: v128): v128 { return v128.or(size, v128.and(sign, k(-0.0))); }

@inline function at(vector: Vector, offset: u32): Vector {
  return changetype<Vector>(changetype<usize>(vector) + offset);
}
@inline function gather(vector: Vector, i: u32, j: u32): v128 {
  return v128.load_lane<f64>(at(vector, j).address(0), v128.load_zero<f64>(at(vector, i).address(0)), 1);
}

/** The offset of a row's diagonal entry, which is its last, from that of its variable. */
@inline function diagonalAt(rowStart: Vector, offset: u32): u32 {
  return (load<u32>(changetype<usize>(rowStart) + (offset >> 1), 4) - 1) << 3;
}

/** Both at once is quicker, but the terms that fill up a general list repeat a variable. */
@inline function addAt(out: Vector, i: u32, j: u32, amounts: v128, mayRepeat: bool): void {
  if (mayRepeat) {
    at(out, i).add(0, firstLane(amounts));
    at(out, j).add(0, secondLane(amounts));
  } else {
    const sums = gather(out, i, j) + amounts;
    v128.store_lane<f64>(at(out, j).address(0), sums, 1);
    v128.store_lane<f64>(at(out, i).address(0), sums, 0);
  }
}

/** Adds two terms to the output, and returns their values. For the Hessian, `v` holds the row starts. */
@inline function addTwo<H, O>(
  x: Vector, v: Vector, out: Vector, i: u32, j: u32, centre: v128, alpha: v128, beta: v128, mayRepeat: bool,
): v128 {
  changetype<H>(0).h(gather(x, i, j) - centre, alpha, beta);
  if (!is<O, Value>()) {
    let share = is<O, Gradient>() ? Register.slope : Register.curvature;
    if (is<O, Product>()) share = share * gather(v, i, j);
    const first = is<O, Hessian>() ? diagonalAt(v, i) : i;
    const second = is<O, Hessian>() ? diagonalAt(v, j) : j;
    addAt(out, first, second, share, mayRepeat);
  }
  return Register.value;
}

/** Goes on from the list's cursor, while whole blocks lie below the offset `limit`. The first must. */
@inline function sweep<H, Layout, O>(terms: HTerms, x: Vector, v: Vector, out: Vector, limit: u32): f64 {
  const uniform = is<Layout, Uniform>();
  const general = is<Layout, General>();
  const centre = k(terms.centre);
  const alpha = k(terms.alpha);
  let block = changetype<Block>(terms.next);
  let total = k(0);
  do {
    const centre01 = uniform ? centre : block.centre01;
    const alpha01 = general ? block.alpha01 : withSignOf(alpha, block.beta01);
    const first = addTwo<H, O>(x, v, out, block.offset0, block.offset1, centre01, alpha01, block.beta01, general);
    const centre23 = uniform ? centre : block.centre23;
    const alpha23 = general ? block.alpha23 : withSignOf(alpha, block.beta23);
    const second = addTwo<H, O>(x, v, out, block.offset2, block.offset3, centre23, alpha23, block.beta23, general);
    if (givesValue<O>()) total = total + (first + second);
    block = changetype<Block>(changetype<usize>(block) + blockBytes(listKindOf<Layout>()));
  } while (block.offset3 < limit);
  terms.next = changetype<usize>(block);
  return sumLanes(total);
}

function useKernels<H, Layout>(terms: HTerms): void {
  terms.use(Op.Value, (terms, x, v, out, limit) => sweep<H, Layout, Value>(terms, x, v, out, limit));
  terms.use(Op.Gradient, (terms, x, v, out, limit) => sweep<H, Layout, Gradient>(terms, x, v, out, limit));
  if (is<H, Linear>()) return;
  terms.use(Op.Product, (terms, x, v, out, limit) => sweep<H, Layout, Product>(terms, x, v, out, limit));
  terms.use(Op.Diagonal, (terms, x, v, out, limit) => sweep<H, Layout, Diagonal>(terms, x, v, out, limit));
  terms.use(Op.Hessian, (terms, x, v, out, limit) => sweep<H, Layout, Hessian>(terms, x, v, out, limit));
}

function useKind<Layout>(terms: HTerms, kind: Kind): void {
  if (kind == Kind.Linear) useKernels<Linear, Layout>(terms);
  else if (kind == Kind.Cubic) useKernels<Cubic, Layout>(terms);
  else if (kind == Kind.SevenThirds) useKernels<SevenThirds, Layout>(terms);
  else useKernels<Square, Layout>(terms);
}

/** The number of a list, which is added if it is new. The centre and alpha are those that its terms may share. */
export function openList(job: Job, kind: i32, listKind: ListKind, centre: f64, alpha: f64): i32 {
  const key = ListKind.Count * kind + listKind;
  for (let list = 0; list < job.hListCount; list++) if (job.hList(list).key == key) return list;
  const terms = job.hList(job.hListCount);
  terms.key = key;
  terms.centre = centre;
  terms.alpha = alpha;
  if (listKind == ListKind.Uniform) useKind<Uniform>(terms, kind);
  else if (listKind == ListKind.Centred) useKind<Centred>(terms, kind);
  else useKind<General>(terms, kind);
  return job.hListCount++;
}

@inline export function startHTerms(job: Job, chunk: i32): void {
  const starts = job.hStarts.from(chunk * MOST_LISTS);
  for (let list = 0; list < job.hListCount; list++) job.hList(list).next = <usize>starts[list];
}

/** What a list's kernel takes as its `v`. */
@inline function secondInput(job: Job, op: Op, v: Vector): Vector {
  return op == Op.Hessian ? changetype<Vector>(job.rowStart) : v;
}

/** Goes on with the h-terms of the chunk, up to the variable `to`. */
@inline export function addHTerms(job: Job, op: Op, x: Vector, v: Vector, out: Vector, to: i32): f64 {
  const second = secondInput(job, op, v);
  const limit = <u32>to << 3;
  let total: f64 = 0;
  for (let list = 0; list < job.hListCount; list++) {
    const terms = job.hList(list);
    const kernel = terms.kernel(op);
    const isDue = kernel != 0 && terms.next != 0 && changetype<Block>(terms.next).offset3 < limit;
    if (isDue) total += call_indirect<f64>(kernel, terms, x, second, out, limit);
  }
  return total;
}

/** All the h-terms of a problem that has only one chunk, in which no list is empty. */
@inline export function addAllHTerms(job: Job, op: Op, x: Vector, v: Vector, out: Vector): f64 {
  const second = secondInput(job, op, v);
  let total: f64 = 0;
  for (let list = 0; list < job.hListCount; list++) {
    const terms = job.hList(list);
    const kernel = terms.kernel(op);
    terms.next = <usize>job.hStarts[list];
    if (kernel) total += call_indirect<f64>(kernel, terms, x, second, out, BEYOND_EVERY_TILE);
  }
  return total;
}
