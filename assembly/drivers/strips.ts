// Sums of terms that take one variable from each third of x, into slots A, B and C. Adds to an earlier stage.
import { Job } from "../core/job";
import { Diagonal, givesVector, Gradient, Hessian, is, Op, Product, Rows, Value } from "../core/operations";
import { assembleByTerms, SLOTS } from "../hessian/terms";
import { Indices, Vector } from "../simd/arrays";
import { firstLane, firstLanes, k, secondLane, secondLanes, sumLanes, within } from "../simd/lanes";
import { direction, entry, Register, unrolled, x as variable } from "../simd/registers";
import { keepTerms, nextTerms, pairsOf, shareOrZero, startTerms, Sum } from "./term";

const STRIPS = 3;

/** The entries that join the strips come first in their rows. A formula must name all three. */
@inline function storeRows(values: Vector, rowStart: Indices, p: i32, isPair: bool): void {
  const first = values.from(rowStart[0]);
  const second = values.from(rowStart[1]);
  const own = entry[SLOTS * p];
  if (p == 1) first[0] = firstLane(entry[SLOTS + 1]);
  if (p == 2) first.setPair(0, firstLanes(entry[2 * SLOTS + 2], entry[2 * SLOTS + 1]));
  second.add(-1, firstLane(own));
  if (!isPair) return;
  if (p == 1) second[0] = secondLane(entry[SLOTS + 1]);
  if (p == 2) second.setPair(0, secondLanes(entry[2 * SLOTS + 2], entry[2 * SLOTS + 1]));
  values.add(rowStart[2] - 1, secondLane(own));
}

@inline function sweep<Formula, O>(job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const length = job.n / STRIPS;
  const rowStart = job.rowStart;
  let total = k(0);
  startTerms(job, from);
  for (let t = from; t < to; t += 2) {
    for (let p = 0; p < unrolled(STRIPS); p++) {
      variable[p] = x.pair(t + p * length);
      if (is<O, Product>()) direction[p] = v.pair(t + p * length);
    }
    changetype<Formula>(0).term<O>(Sum.start<O>(out.from(t - from)));
    if (t + 1 == length) keepTerms<O>(within(t, 0, length));
    total = total + Register.value;
    if (givesVector<O>()) {
      for (let p = 0; p < unrolled(STRIPS); p++) {
        // After an odd strip comes the next one, which another thread may have.
        if (t + 1 == length) out.add(t + p * length, firstLane(shareOrZero(p)));
        else out.addPair(t + p * length, shareOrZero(p));
      }
    }
    if (is<O, Rows>()) {
      for (let p = 0; p < unrolled(STRIPS); p++) storeRows(out, rowStart.from(t + p * length), p, t + 1 < length);
    }
    nextTerms();
  }
  return sumLanes(total);
}

export function strips<Formula>(job: Job): void {
  const stage = job.addStage(false, true);
  const length = job.n / STRIPS;
  stage.use(Op.Value, (job, x, v, out, from, to) => sweep<Formula, Value>(job, x, v, out, from, to));
  stage.use(Op.Gradient, (job, x, v, out, from, to) => sweep<Formula, Gradient>(job, x, v, out, from, to));
  stage.use(Op.Product, (job, x, v, out, from, to) => sweep<Formula, Product>(job, x, v, out, from, to));
  stage.use(Op.Diagonal, (job, x, v, out, from, to) => sweep<Formula, Diagonal>(job, x, v, out, from, to));
  stage.useTermHessian((job, x, v, out, from, to) => sweep<Formula, Hessian>(job, x, v, out, from, to));
  stage.use(Op.Hessian, (job, x, v, out, from, to) => sweep<Formula, Rows>(job, x, v, out, from, to));
  // Strips of one variable are neighbours, and share entries with the earlier stage.
  stage.storesRows = length > 1;

  stage.extent = stage.endTerm = length;
  stage.pairs = pairsOf<Formula>(job);
  stage.variableOf = (job: Job, term: i32, slot: i32): i32 => term + slot * (job.n / STRIPS);
  assembleByTerms(job, stage, length, job.n, 8);
}
