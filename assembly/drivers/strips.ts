// Sums of terms that take one variable from each third of x, into slots A, B and C. Adds to an earlier stage.
import { Job } from "../core/job";
import { Diagonal, givesVector, Gradient, Hessian, is, Op, Product, Value } from "../core/operations";
import { assembleByTerms, BUFFER_ROW, CHUNK, pairOf } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { firstLane, k, sumLanes, within } from "../simd/lanes";
import { direction, Register, unrolled, x as variable } from "../simd/registers";
import { keepTerms, nextTerms, pairsOf, shareOrZero, startTerms, Sum } from "./term";

const STRIPS = 3;

@inline function sweep<Formula, O>(job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const length = job.n / STRIPS;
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
    nextTerms();
  }
  return sumLanes(total);
}

/** The entries that join the strips come first in their rows. A formula must name all three. */
function storeRows(job: Job, x: Vector, _v: Vector, values: Vector, from: i32, to: i32): f64 {
  const length = job.n / STRIPS;
  const buffer = job.scratch;
  for (let first = from; first < to; first += CHUNK) {
    const count = min(CHUNK, to - first);
    call_indirect<f64>(job.stage(job.stageCount - 1).termHessian, job, x, x, buffer, first, first + count);
    for (let p = 0; p < unrolled(STRIPS); p++) {
      const rowStart = job.rowStart.from(first + p * length);
      for (let t = 0; t < count; t++) {
        const row = values.from(rowStart[t]);
        for (let q = 0; q < unrolled(p); q++) row[q] = buffer[pairOf(p, q) * BUFFER_ROW + t];
        values.add(rowStart[t + 1] - 1, buffer[pairOf(p, p) * BUFFER_ROW + t]);
      }
    }
  }
  return 0;
}

export function strips<Formula>(job: Job): void {
  const stage = job.addStage(false, true);
  const length = job.n / STRIPS;
  stage.use(Op.Value, (job, x, v, out, from, to) => sweep<Formula, Value>(job, x, v, out, from, to));
  stage.use(Op.Gradient, (job, x, v, out, from, to) => sweep<Formula, Gradient>(job, x, v, out, from, to));
  stage.use(Op.Product, (job, x, v, out, from, to) => sweep<Formula, Product>(job, x, v, out, from, to));
  stage.use(Op.Diagonal, (job, x, v, out, from, to) => sweep<Formula, Diagonal>(job, x, v, out, from, to));
  stage.useTermHessian((job, x, v, out, from, to) => sweep<Formula, Hessian>(job, x, v, out, from, to));
  stage.use(Op.Hessian, storeRows);
  // Strips of one variable are neighbours, and share entries with the earlier stage.
  stage.storesRows = length > 1;
  job.needScratch(pairOf(STRIPS, 0) * BUFFER_ROW);

  stage.extent = stage.endTerm = length;
  stage.pairs = pairsOf<Formula>(job);
  stage.variableOf = (job: Job, term: i32, slot: i32): i32 => term + slot * (job.n / STRIPS);
  assembleByTerms(job, stage, length, job.n, 8);
}
