// Sums of terms that take one variable from each third of x, into slots A, B and C. Adds to an earlier stage.
import { Job } from "../core/job";
import { Diagonal, givesVector, Gradient, Hessian, is, Op, Product, Value } from "../core/operations";
import { assembleByTerms } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { k, sumLanes, within } from "../simd/lanes";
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
      for (let p = 0; p < unrolled(STRIPS); p++) out.addPair(t + p * length, shareOrZero(p));
    }
    nextTerms();
  }
  return sumLanes(total);
}

export function strips<Formula>(job: Job): void {
  const stage = job.addStage(false);
  const length = job.n / STRIPS;
  stage.use(Op.Value, (job, x, v, out, from, to) => sweep<Formula, Value>(job, x, v, out, from, to));
  stage.use(Op.Gradient, (job, x, v, out, from, to) => sweep<Formula, Gradient>(job, x, v, out, from, to));
  stage.use(Op.Product, (job, x, v, out, from, to) => sweep<Formula, Product>(job, x, v, out, from, to));
  stage.use(Op.Diagonal, (job, x, v, out, from, to) => sweep<Formula, Diagonal>(job, x, v, out, from, to));
  stage.use(Op.Hessian, (job, x, v, out, from, to) => sweep<Formula, Hessian>(job, x, v, out, from, to));

  stage.extent = stage.endTerm = length;
  stage.pairs = pairsOf<Formula>(job);
  stage.variableOf = (job: Job, term: i32, slot: i32): i32 => term + slot * (job.n / STRIPS);
  assembleByTerms(job, stage, length, job.n, 8);
}
