// Sums over the cells of a square grid. The unknowns are the nodes (i, j) with 1 <= i, j <= side, i running fastest,
// inside a ring of fixed nodes. Cell (i, j) has the corners
//     C D      (i, j + 1)  (i + 1, j + 1)
//     A B      (i, j)      (i + 1, j)
// and table() goes by i. A formula has:
//   term(f)
//   ring    whether the cells that touch the ring count
import { CHUNK_SIZE, Job, TILE } from "../core/job";
import { Diagonal, givesValue, givesVector, Gradient, Hessian, is, Op, Product, Value } from "../core/operations";
import { assembleByTerms, BATCH } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { choose, firstLane, k, secondLane, straddle, sumLanes, within } from "../simd/lanes";
import { direction, Register, Registers, x as variable } from "../simd/registers";
import { pendingLength, scratchForRows, storeRow } from "./grid-rows";
import { A, B, C, D, keepTerms, nextTerms, pairsOf, shareOrZero, startTerms, Sum } from "./term";

/** Work vectors with the values on the ring, by i or j. They are 0 unless a base fills them. */
export const BOTTOM = 0;
export const TOP = 1;
export const LEFT = 2;
export const RIGHT = 3;
const ZEROS = 4;
/** The first of three work vectors for a base's own use. */
export const TABLES = 5;

/** A thread goes over the row before its chunk again, which must remain a small share of the work. */
const FEWEST_CHUNK_ROWS = 32;

@inline export function sideOf(n: i32): i32 { return <i32>Math.sqrt(<f64>n); }

/** Terms are numbered by rows, each padded to whole batches so that a batch lies within one row. */
@inline function termsPerRow(side: i32): i32 { return (side / BATCH + 1) * BATCH; }

/** Row j of nodes, indexed by i. Its two ends are not on the ring, and must be replaced. */
@inline function rowOf(job: Job, vector: Vector, side: i32, j: i32, bottom: i32, top: i32): Vector {
  if (j == 0) return job.vector(bottom);
  return j > side ? job.vector(top) : vector.from((j - 1) * side - 1);
}

@inline function loadCorners(slots: Registers, below: Vector, above: Vector, i: i32): void {
  slots[A] = below.pair(i);
  slots[B] = below.pair(i + 1);
  slots[C] = above.pair(i);
  slots[D] = above.pair(i + 1);
}

@inline function mendEnds(slots: Registers, left: Vector, right: Vector, side: i32, i: i32, j: i32): void {
  const first = within(i, 0, 1);
  const last = within(i, side, side + 1);
  slots[A] = choose(first, k(left[j]), slots[A]);
  slots[B] = choose(last, k(right[j]), slots[B]);
  slots[C] = choose(first, k(left[j + 1]), slots[C]);
  slots[D] = choose(last, k(right[j + 1]), slots[D]);
}

/** Cells [from, to) of row j. `out` is row j of nodes, which this completes, or the Hessian's buffer. */
@inline function sweepRow<Formula, O>(
  job: Job, x: Vector, v: Vector, out: Vector, side: i32, j: i32, from: i32, to: i32,
): v128 {
  const formula = changetype<Formula>(0);
  // The shares of a row of nodes from the cells below it.
  const pending = job.scratch;
  const zeros = job.vector(ZEROS);
  const below = rowOf(job, x, side, j, BOTTOM, TOP);
  const above = rowOf(job, x, side, j + 1, BOTTOM, TOP);
  const vBelow = rowOf(job, v, side, j, ZEROS, ZEROS);
  const vAbove = rowOf(job, v, side, j + 1, ZEROS, ZEROS);
  const endWithoutRing = j == 0 || j == side ? 0 : side;
  const firstCell = formula.ring ? 0 : 1;
  const endCell = formula.ring ? side + 1 : endWithoutRing;
  // The first row of cells completes no nodes.
  const stores = j > 0 && !job.isLeadIn;
  const innerPairs = givesVector<O>() && !stores ? 0 : max(min(endCell, side) - 2, 0);
  let total = k(0);
  let carryBelow = k(0);
  let carryAbove = k(0);

  startTerms(job, from);
  for (let i = from; i < to; i += 2) {
    const atEdge = <u32>(i - 1) >= <u32>innerPairs;
    loadCorners(variable, below, above, i);
    if (is<O, Product>()) loadCorners(direction, vBelow, vAbove, i);
    if (atEdge) {
      mendEnds(variable, job.vector(LEFT), job.vector(RIGHT), side, i, j);
      if (is<O, Product>()) mendEnds(direction, zeros, zeros, side, i, j);
    }
    formula.term<O>(Sum.start<O>(out.from(i - from)));
    if (atEdge) keepTerms<O>(within(i, firstCell, endCell));

    if (givesValue<O>()) total = total + Register.value;
    if (givesVector<O>()) {
      const complete = pending.pair(i) + (shareOrZero(A) + straddle(carryBelow, shareOrZero(B)));
      if (!atEdge) out.setPair(i, complete);
      // The ends of the row are on the ring, and in `out` they are the rows before and after.
      if (atEdge && stores && i >= 1 && i <= side) out[i] = firstLane(complete);
      if (atEdge && stores && i < side) out[i + 1] = secondLane(complete);
      pending.setPair(i, shareOrZero(C) + straddle(carryAbove, shareOrZero(D)));
      carryBelow = shareOrZero(B);
      carryAbove = shareOrZero(D);
    }
    nextTerms();
  }
  return total;
}

/** Tiles are whole rows of nodes. */
@inline function sweep<Formula, O>(job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const side = sideOf(job.n);
  const lastRow = to / side;
  let total = k(0);
  for (let j = from == 0 ? 0 : from / side + 1; j <= lastRow; j++) {
    total = total + sweepRow<Formula, O>(job, x, v, out.from((j - 1) * side - 1), side, j, 0, side + 1);
  }
  return sumLanes(total);
}

@inline function curvatures<Formula>(job: Job, x: Vector, buffer: Vector, from: i32): f64 {
  const side = sideOf(job.n);
  const i = from % termsPerRow(side);
  sweepRow<Formula, Hessian>(job, x, x, buffer, side, from / termsPerRow(side), i, min(i + BATCH, side + 1));
  return 0;
}

function storeRows(job: Job, x: Vector, values: Vector, from: i32, to: i32, ring: bool): f64 {
  const side = sideOf(job.n);
  const room = job.scratch.from(pendingLength(side));
  for (let j = from == 0 ? 0 : from / side + 1; j <= to / side; j++) {
    storeRow(job, x, values, room, side, j, j * termsPerRow(side), ring);
  }
  return 0;
}

function cornerOf(job: Job, term: i32, slot: i32, ring: bool): i32 {
  const side = sideOf(job.n);
  const i = term % termsPerRow(side);
  const j = term / termsPerRow(side);
  if (!ring && (min(i, j) == 0 || max(i, j) >= side)) return -1;
  const column = i + (slot & 1) - 1;
  const row = j + (slot >> 1) - 1;
  return min(column, row) >= 0 && max(column, row) < side ? row * side + column : -1;
}

export function grid<Formula>(job: Job): void {
  const stage = job.addStage(true, true);
  const side = sideOf(job.n);
  stage.use(Op.Value, (job, x, v, out, from, to) => sweep<Formula, Value>(job, x, v, out, from, to));
  stage.use(Op.Gradient, (job, x, v, out, from, to) => sweep<Formula, Gradient>(job, x, v, out, from, to));
  stage.use(Op.Product, (job, x, v, out, from, to) => sweep<Formula, Product>(job, x, v, out, from, to));
  stage.use(Op.Diagonal, (job, x, v, out, from, to) => sweep<Formula, Diagonal>(job, x, v, out, from, to));
  stage.use(Op.Hessian, (job, x, _v, out, from, to) => storeRows(job, x, out, from, to, changetype<Formula>(0).ring));
  stage.useTermHessian((job, x, _v, out, from) => curvatures<Formula>(job, x, out, from));
  stage.storesRows = true;
  stage.tile = side * max(TILE / side, 1);
  stage.leadIn = side;
  // An even number of rows, since other stages take variables in pairs.
  job.chunk = side * max((CHUNK_SIZE / side) & ~1, FEWEST_CHUNK_ROWS);
  job.vectorCount = TABLES + 3;
  job.needScratch(pendingLength(side) + scratchForRows(side));

  stage.pairs = pairsOf<Formula>(job);
  stage.endTerm = termsPerRow(side) * (side + 1);
  stage.variableOf = (job: Job, term: i32, slot: i32): i32 => cornerOf(job, term, slot, changetype<Formula>(0).ring);
  // A node has at most four neighbours before it.
  assembleByTerms(job, stage, (side + 1) * (side + 1), 4.0 * job.n, 0);
}
