// Sums of terms in neighbouring variables. Term t sees x[stride t] and the next ones, `width` in all, in slots A, B,
// ...
// With stride 1 it may also use FIRST and LAST. Variables beyond either end read as 0.
// A formula has:
//   width, term(f)
//   stride       optional, 1 to 4; by default 1
//   firstTerm    optional, -6 to 1; by default 0
//   endTerm(n)   optional; by default the terms go on while their variables exist
import { Job, Kernel, REACH, Stage, TILE } from "../core/job";
import { Diagonal, givesValue, Gradient, is, Op, Product, Rows, Value } from "../core/operations";
import { assembleByTerms, hasPair, SLOTS } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { firstLanes, k, secondLanes, sumLanes, within } from "../simd/lanes";
import { direction, Register, Registers, unrolled, x as variable } from "../simd/registers";
import { IRREGULAR_ROOM, storeBandRows } from "./band-hessian";
import { addHubs } from "./band-hubs";
import { openPlan } from "./band-plan";
import { keepEntries, RowOutput, takeEntries, waitingRoom } from "./band-rows";
import { endTermOf, firstTermOf, startOf, strideOf, widthOf } from "./band-shape";
import { VectorOutput } from "./band-vector";
import { isWide, WIDE_PIECE } from "./band-wide";
import { FIRST, keepTerms, LAST, nextTerms, pairsOf, sharesOf, startTerms, Sum } from "./term";

/** Longer than any term, and divisible by twice every stride. */
const LEAD_IN = 24;

class NoOutput {
  @inline begin(_job: Job, _v: Vector, _out: Vector, _from: i32): void {}
  @inline store(_job: Job, _out: Vector, _i: i32, _atEdge: bool): void {}
  @inline end(_job: Job, _out: Vector, _from: i32, _to: i32, _start: i32, _end: i32): void {}
}

/** Fills slots from the windows of two terms, the first of which starts at `window`. */
@inline function loadSlots<F>(slots: Registers, window: Vector): void {
  const stride = strideOf<F>();
  for (let p = 0; p < unrolled(widthOf<F>()); p++) {
    if (strideOf<F>() == 1) slots[p] = window.pair(p);
    else if (p % 2 == 0) slots[p] = firstLanes(window.pair(p), window.pair(p + stride));
    else slots[p] = secondLanes(window.pair(p - 1), window.pair(p - 1 + stride));
  }
}

@inline function loadHubs(slots: Registers, vector: Vector, n: i32): void {
  slots[FIRST] = k(vector[0]);
  slots[LAST] = k(vector[n - 1]);
}

@inline function sweep<Formula, O, Output>(job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const formula = changetype<Formula>(0);
  const output = changetype<Output>(0);
  const n = job.n;
  const stride = strideOf<Formula>();
  const firstTerm = firstTermOf<Formula>();
  const endTerm = endTermOf<Formula>(n);
  const start = from == 0 ? startOf<Formula>() : from;
  // The inner loop has a single test. It leaves the tile's last two terms, and any near the ends, to the outer one.
  const firstInner = stride * firstTerm;
  const innerCount = job.isLeadIn ? 0 : max(min((endTerm - 1) * stride, to - 2 * stride) - firstInner, 0);
  let total = k(0);
  let i = start;

  startTerms(job, start / stride);
  loadHubs(variable, job.task.inWindows ? job.task.x : x, n);
  if (is<O, Product>()) loadHubs(direction, job.task.inWindows ? job.task.v : v, n);
  output.begin(job, v, out, from);
  do {
    while (true) {
      loadSlots<Formula>(variable, x.from(i));
      if (is<O, Product>()) loadSlots<Formula>(direction, v.from(i));
      formula.term<O>(Sum.start<O>(changetype<Vector>(Register.pairCursor)));
      if (is<O, Rows>()) takeEntries<Formula>();
      if (<u32>(i - firstInner) >= <u32>innerCount) break;
      if (givesValue<O>()) total = total + Register.value;
      output.store(job, out, i, false);
      nextTerms();
      i += 2 * stride;
    }
    const mask = within(i / stride, firstTerm, endTerm);
    keepTerms<O>(mask);
    if (is<O, Rows>()) keepEntries<Formula>(mask);
    if (givesValue<O>()) total = total + Register.value;
    output.store(job, out, i, true);
    nextTerms();
    i += 2 * stride;
  } while (i < to);
  output.end(job, out, from, to, start, i);
  return sumLanes(total);
}

/** How many entries below the diagonal each further term brings: pairs that the next term repeats count once. */
function entriesPerTerm(pairs: u64, stride: i32): i32 {
  let count = 0;
  for (let p = 1; p < SLOTS; p++) {
    for (let q = 0; q < p; q++) {
      const nextP = p >= FIRST ? p : p - stride;
      const nextQ = q >= FIRST ? q : q - stride;
      count += <i32>(hasPair(pairs, p, q) && (nextQ < 0 || nextP < 0 || !hasPair(pairs, nextP, nextQ)));
    }
  }
  return count;
}

@inline function storeRows<Formula>(job: Job, stage: Stage): void {
  const kernel: Kernel = (job, x, v, out, from, to) =>
    sweep<Formula, Rows, RowOutput<Formula>>(job, x, v, out, from, to);
  const plan = openPlan(job, stage.pairs, strideOf<Formula>());
  plan.kernel = kernel.index;
  plan.start = startOf<Formula>();
  plan.mostRows = isWide<Formula>() ? WIDE_PIECE : TILE;
  plan.waitingRoom = waitingRoom<Formula>();
  job.needScratch(plan.waitingRoom + IRREGULAR_ROOM);
  stage.use(Op.Hessian, storeBandRows);
  stage.storesRows = true;
}

export function band<Formula>(job: Job): void {
  const stage = job.addStage(true, true);
  stage.use(Op.Value, (job, x, v, out, from, to) => sweep<Formula, Value, NoOutput>(job, x, v, out, from, to));
  stage.use(Op.Gradient, (job, x, v, out, from, to) =>
    sweep<Formula, Gradient, VectorOutput<Formula>>(job, x, v, out, from, to));
  stage.use(Op.Product, (job, x, v, out, from, to) =>
    sweep<Formula, Product, VectorOutput<Formula>>(job, x, v, out, from, to));
  stage.use(Op.Diagonal, (job, x, v, out, from, to) =>
    sweep<Formula, Diagonal, VectorOutput<Formula>>(job, x, v, out, from, to));
  stage.readsNearby = true;
  stage.readsAhead = min((widthOf<Formula>() + strideOf<Formula>() + 1) & ~1, REACH);
  stage.leadIn = LEAD_IN;
  if (sharesOf<Formula>(job) >> FIRST) stage.onFinish(addHubs);

  stage.pairs = pairsOf<Formula>(job);
  storeRows<Formula>(job, stage);
  stage.firstTerm = firstTermOf<Formula>();
  stage.endTerm = endTermOf<Formula>(job.n);
  stage.variableOf = (job: Job, term: i32, slot: i32): i32 => {
    if (slot == FIRST) return 0;
    if (slot == LAST) return job.n - 1;
    const i = term * strideOf<Formula>() + slot;
    return i < job.n ? max(i, -1) : -1;
  };
  const terms = max(stage.endTerm - stage.firstTerm, 0);
  assembleByTerms(job, stage, terms, <f64>(terms + SLOTS) * entriesPerTerm(stage.pairs, strideOf<Formula>()), 0);
}
