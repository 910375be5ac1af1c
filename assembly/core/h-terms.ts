// The terms that make the chosen bounds active. With d = x - xbar, each kind gives h, h' and h''.
import { Vector } from "../simd/arrays";
import { cbrt } from "../simd/cbrt";
import { firstLane, k, secondLane, sumLanes } from "../simd/lanes";
import { Register } from "../simd/registers";
import { HTerms, Job } from "./job";
import { jet } from "./jet";
import { Diagonal, givesValue, Gradient, Hessian, is, Op, Product, Value } from "./operations";

/** Mirrored by H_KINDS in src/core/spec/types.ts. */
const enum Kind { Linear, Cubic, SevenThirds }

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

/** In a uniform list all terms have one xbar and one alpha, as most do. That more than halves the bytes read. */
class Uniform {}
class General {}

/** Four terms, the unit of a list. src/core/wasm/h-list.ts writes them. */
@final @unmanaged
class Block {
  /** Of the variables within a vector, in bytes. */
  offset0: u32; offset1: u32; offset2: u32; offset3: u32;
  beta01: v128; beta23: v128;
  /** Absent from a uniform list. */
  centre01: v128; centre23: v128;
  alpha01: v128; alpha23: v128;
}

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

/** Adds two terms to the output, and returns their values. For the Hessian, `v` holds the row starts. */
@inline function addTwo<H, O>(
  x: Vector, v: Vector, out: Vector, i: u32, j: u32, centre: v128, alpha: v128, beta: v128,
): v128 {
  changetype<H>(0).h(gather(x, i, j) - centre, alpha, beta);
  if (!is<O, Value>()) {
    let share = is<O, Gradient>() ? Register.slope : Register.curvature;
    if (is<O, Product>()) share = share * gather(v, i, j);
    const first = is<O, Hessian>() ? diagonalAt(v, i) : i;
    const second = is<O, Hessian>() ? diagonalAt(v, j) : j;
    at(out, first).add(0, firstLane(share));
    at(out, second).add(0, secondLane(share));
  }
  return Register.value;
}

/** Goes on from the list's cursor, while whole blocks lie below the offset `limit`. */
@inline function sweep<H, Layout, O>(terms: HTerms, x: Vector, v: Vector, out: Vector, limit: u32): f64 {
  const uniform = is<Layout, Uniform>();
  const centre = k(terms.centre);
  const alpha = k(terms.alpha);
  let block = changetype<Block>(terms.next);
  let total = k(0);
  if (block.offset3 >= limit) return 0;
  do {
    const centre01 = uniform ? centre : block.centre01;
    const alpha01 = uniform ? alpha : block.alpha01;
    const first = addTwo<H, O>(x, v, out, block.offset0, block.offset1, centre01, alpha01, block.beta01);
    const centre23 = uniform ? centre : block.centre23;
    const alpha23 = uniform ? alpha : block.alpha23;
    const second = addTwo<H, O>(x, v, out, block.offset2, block.offset3, centre23, alpha23, block.beta23);
    if (givesValue<O>()) total = total + (first + second);
    block = changetype<Block>(changetype<usize>(block) + (uniform ? offsetof<Block>("centre01") : offsetof<Block>()));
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
  else useKernels<SevenThirds, Layout>(terms);
}

/** The centre and alpha are those of a uniform list. */
export function addHTermList(job: Job, kind: i32, blocks: usize, uniform: bool, centre: f64, alpha: f64): void {
  const terms = job.hList(job.hListCount++);
  terms.blocks = blocks;
  terms.centre = centre;
  terms.alpha = alpha;
  if (uniform) useKind<Uniform>(terms, kind);
  else useKind<General>(terms, kind);
}

/** Adds the h-terms of variables [from, to). Tiles must come in order, starting at 0. */
@inline export function addHTerms(job: Job, op: Op, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const limit = <u32>(to == job.n ? to + 1 : to) << 3;
  const second = op == Op.Hessian ? changetype<Vector>(job.rowStart) : v;
  let total: f64 = 0;
  for (let list = 0; list < job.hListCount; list++) {
    const terms = job.hList(list);
    const kernel = terms.kernel(op);
    if (from == 0) terms.next = terms.blocks;
    if (kernel) total += call_indirect<f64>(kernel, terms, x, second, out, limit);
  }
  return total;
}
