// Sums of terms in neighbouring variables. Term t sees x[stride t] and the next ones, `width` in all, in slots A, B, ...
// Variables beyond either end read as 0. A formula has:
//   width, term(f)
//   stride       optional, 1 to 4; by default 1
//   firstTerm    optional, -6 to 1; by default 0
//   endTerm(n)   optional; by default the terms go on while their variables exist
import { Job } from "../core/job";
import { Diagonal, givesValue, givesVector, Gradient, Hessian, is, Op, Product, Value } from "../core/operations";
import { assembleByTerms, hasPair, SLOTS } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { firstLanes, k, secondLanes, straddle, sumLanes, within } from "../simd/lanes";
import { carry, direction, Register, Registers, share, unrolled, x as variable } from "../simd/registers";
import { addShare, FIRST, hasShare, keepTerms, LAST, nextTerms, pairsOf, shareOrZero, startTerms, Sum } from "./term";

/** Where job.saved keeps the share of the last variable, after the carries. */
const SAVED_LAST = 16;

@inline function strideOf<Formula>(): i32 {
  const formula = changetype<Formula>(0);
  if (isDefined(formula.stride)) return formula.stride;
  return 1;
}

@inline function firstTermOf<Formula>(): i32 {
  const formula = changetype<Formula>(0);
  if (isDefined(formula.firstTerm)) return formula.firstTerm;
  return 0;
}

@inline function endTermOf<Formula>(n: i32): i32 {
  const formula = changetype<Formula>(0), stride = strideOf<Formula>();
  if (isDefined(formula.endTerm)) return formula.endTerm(n);
  return (n - formula.width + stride) / stride;
}

/** Fills slots from the windows of two terms, the first of which starts at `window`. */
@inline function loadSlots(slots: Registers, window: Vector, width: i32, stride: i32): void {
  for (let p = 0; p < unrolled(width); p++) {
    if (stride == 1) slots[p] = window.pair(p);
    else if (p % 2 == 0) slots[p] = firstLanes(window.pair(p), window.pair(p + stride));
    else slots[p] = secondLanes(window.pair(p - 1), window.pair(p - 1 + stride));
  }
}

/** Moves each share on to the slot of the later term that has the same variable, so that every entry is stored once. */
@inline function storeShares(window: Vector, width: i32, stride: i32): void {
  for (let back = 0; back < unrolled(width - stride); back++) {
    const p = width - 1 - back;
    if (hasShare(p)) {
      addShare(p - stride, straddle(carry[p], share[p]));
      carry[p] = share[p];
    }
  }
  for (let p = 0; p < unrolled(stride); p++) {
    if (stride == 1) {
      window.setPair(0, shareOrZero(0));
    } else if (stride % 2 == 1) {
      window.scatter(p, p + stride, shareOrZero(p));
    } else if (p % 2 == 0) {
      window.setPair(p, firstLanes(shareOrZero(p), shareOrZero(p + 1)));
      window.setPair(p + stride, secondLanes(shareOrZero(p), shareOrZero(p + 1)));
    }
  }
}

@inline function loadHubs(slots: Registers, vector: Vector, n: i32): void {
  slots[FIRST] = k(vector[0]);
  slots[LAST] = k(vector[n - 1]);
}

@inline function sweep<Formula, O>(job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const formula = changetype<Formula>(0), n = job.n, saved = job.saved;
  const width = formula.width, stride = strideOf<Formula>(), firstTerm = firstTermOf<Formula>(), endTerm = endTermOf<Formula>(n);
  const start = from == 0 ? firstTerm & ~1 : <u32>from / stride, wholePairs = max(endTerm - firstTerm - 1, 0);
  let total = k(0), firstTotal = k(0), lastTotal = k(0), i = start * stride;

  startTerms(job, start);
  loadHubs(variable, x, n);
  if (is<O, Product>()) loadHubs(direction, v, n);
  if (givesVector<O>()) {
    for (let p = 0; p < unrolled(width); p++) carry[p] = from == 0 ? k(0) : saved.pair(2 * p);
  }

  do {
    loadSlots(variable, x.from(i), width, stride);
    if (is<O, Product>()) loadSlots(direction, v.from(i), width, stride);
    formula.term<O>(Sum.start<O>(out));
    if (<u32>(Register.position - firstTerm) >= <u32>wholePairs) keepTerms(within(Register.position, firstTerm, endTerm));

    if (givesValue<O>()) total = total + Register.value;
    if (givesVector<O>()) {
      storeShares(out.from(i), width, stride);
      if (hasShare(FIRST)) firstTotal = firstTotal + share[FIRST];
      if (hasShare(LAST)) lastTotal = lastTotal + share[LAST];
    }
    nextTerms();
    i += 2 * stride;
  } while (i < to);

  if (givesVector<O>()) {
    if (hasShare(FIRST)) out.add(0, sumLanes(firstTotal));
    if (hasShare(LAST)) saved[SAVED_LAST] = (from == 0 ? 0 : saved[SAVED_LAST]) + sumLanes(lastTotal);
    if (from == 0) {
      for (let pad = start * stride; pad < 0; pad++) out[pad] = 0;
    }
    if (to < n) {
      for (let p = 0; p < unrolled(width); p++) if (p >= stride) saved.setPair(2 * p, carry[p]);
    } else {
      while (i > n) out[--i] = 0;
      if (hasShare(LAST)) out.add(n - 1, saved[SAVED_LAST]);
    }
  }
  return sumLanes(total);
}

@inline function curvatures<Formula>(job: Job, x: Vector, buffer: Vector, from: i32, to: i32): f64 {
  const formula = changetype<Formula>(0), stride = strideOf<Formula>();
  startTerms(job, from);
  loadHubs(variable, x, job.n);
  for (let t = from; t < to; t += 2) {
    loadSlots(variable, x.from(t * stride), formula.width, stride);
    formula.term<Hessian>(Sum.start<Hessian>(buffer.from(t - from)));
    nextTerms();
  }
  return 0;
}

/** How many entries below the diagonal each further term brings: pairs that the next term repeats count once. */
function entriesPerTerm(pairs: u64, stride: i32): i32 {
  let count = 0;
  for (let p = 1; p < SLOTS; p++) {
    for (let q = 0; q < p; q++) {
      const nextP = p >= FIRST ? p : p - stride, nextQ = q >= FIRST ? q : q - stride;
      count += <i32>(hasPair(pairs, p, q) && (nextQ < 0 || nextP < 0 || !hasPair(pairs, nextP, nextQ)));
    }
  }
  return count;
}

export function band<Formula>(job: Job): void {
  const stage = job.addStage(true);
  stage.use(Op.Value, (job, x, v, out, from, to) => sweep<Formula, Value>(job, x, v, out, from, to));
  stage.use(Op.Gradient, (job, x, v, out, from, to) => sweep<Formula, Gradient>(job, x, v, out, from, to));
  stage.use(Op.Product, (job, x, v, out, from, to) => sweep<Formula, Product>(job, x, v, out, from, to));
  stage.use(Op.Diagonal, (job, x, v, out, from, to) => sweep<Formula, Diagonal>(job, x, v, out, from, to));
  stage.use(Op.Hessian, (job, x, _v, out, from, to) => curvatures<Formula>(job, x, out, from, to));

  stage.pairs = pairsOf<Formula>(job);
  stage.firstTerm = firstTermOf<Formula>();
  stage.endTerm = endTermOf<Formula>(job.n);
  stage.variableOf = (job: Job, term: i32, slot: i32): i32 => {
    const i = slot == FIRST ? 0 : slot == LAST ? job.n - 1 : term * strideOf<Formula>() + slot;
    return i < job.n ? max(i, -1) : -1;
  };
  const terms = max(stage.endTerm - stage.firstTerm, 0);
  assembleByTerms(job, stage, terms, <f64>(terms + SLOTS) * entriesPerTerm(stage.pairs, strideOf<Formula>()), 2 * SLOTS);
}
