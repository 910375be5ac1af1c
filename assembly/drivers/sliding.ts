// Sums of outer(x[i] + ... + x[i + reach]) over i = 1..n, the window cut short at n. The reach is parameter 0, and
// a formula has outer(s), which calls jet. Each window is added up afresh: a running sum would carry its rounding on.
import { Job } from "../core/job";
import { Diagonal, givesValue, Gradient, is, Op, Product, Value } from "../core/operations";
import { runStage } from "../core/stages";
import { bandPattern } from "../hessian/entries";
import { Vector } from "../simd/arrays";
import { k, keep, sumLanes, within } from "../simd/lanes";
import { Register } from "../simd/registers";

/** The work vector with what each term gives to every variable of its window. */
const SHARES = 0;

@inline function reachOf(job: Job): i32 { return <i32>job.parameters[0]; }

/** The sum of the pairs that start at first, ..., last. */
@inline function windowSum(vector: Vector, first: i32, last: i32): v128 {
  let even = k(0);
  let odd = k(0);
  let j = first;
  for (; j < last; j += 2) {
    even = even + vector.pair(j);
    odd = odd + vector.pair(j + 1);
  }
  return j == last ? even + odd + vector.pair(j) : even + odd;
}

@inline function sweepTerms<Formula, O>(job: Job, x: Vector, v: Vector, from: i32, to: i32): f64 {
  const shares = job.vector(SHARES);
  const reach = reachOf(job);
  const n = job.n;
  let total = k(0);
  for (let i = from; i < to; i += 2) {
    const last = min(i + reach, n - 1);
    changetype<Formula>(0).outer(windowSum(x, i, last));
    if (givesValue<O>()) total = total + (i + 1 == n ? keep(within(i, 0, n), Register.value) : Register.value);
    if (is<O, Gradient>()) shares.setPair(i, Register.slope);
    if (is<O, Product>()) shares.setPair(i, Register.curvature * windowSum(v, i, last));
    if (is<O, Diagonal>()) shares.setPair(i, Register.curvature);
  }
  return sumLanes(total);
}

function collectShares(job: Job, _x: Vector, _v: Vector, out: Vector, from: i32, to: i32): f64 {
  const shares = job.vector(SHARES);
  const reach = reachOf(job);
  for (let j = from; j < to; j += 2) out.setPair(j, windowSum(shares, max(j - reach, -1), j));
  out[job.n] = 0;
  return 0;
}

/** Entry (row, column) is the sum of outer'' over the windows that start from row - reach to column. */
function assemble(job: Job, x: Vector, values: Vector): void {
  job.task.set(Op.Diagonal, x, x, job.spare, null);
  runStage(job, job.stage(0));
  const curvatures = job.vector(SHARES);
  const reach = reachOf(job);
  const n = job.n;
  for (let row = 0, at = 0; row < n; row++) {
    let sum: f64 = 0;
    for (let column = max(row - reach, 0); column <= row; column++) values[at++] = sum += curvatures[column];
  }
}

export function sliding<Formula>(job: Job): void {
  job.vectorCount = 1;
  const terms = job.addStage(false, true);
  terms.use(Op.Value, (job, x, v, _out, from, to) => sweepTerms<Formula, Value>(job, x, v, from, to));
  terms.use(Op.Gradient, (job, x, v, _out, from, to) => sweepTerms<Formula, Gradient>(job, x, v, from, to));
  terms.use(Op.Product, (job, x, v, _out, from, to) => sweepTerms<Formula, Product>(job, x, v, from, to));
  terms.use(Op.Diagonal, (job, x, v, _out, from, to) => sweepTerms<Formula, Diagonal>(job, x, v, from, to));

  const collect = job.addStage(true, true);
  collect.use(Op.Gradient, collectShares);
  collect.product = collect.diagonal = collect.gradient;

  job.hessianEntries = job.patternEntries = <f64>job.n * (reachOf(job) + 1);
  job.buildPattern = (job: Job): void => { bandPattern(job, reachOf(job)); };
  job.assemble = assemble;
}
