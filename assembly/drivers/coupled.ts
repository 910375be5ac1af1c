// Functions of one sum S = inner(x[1]) + ... + inner(x[n]). The Hessian is dense, but diagonal plus low rank, so all
// but its assembly costs O(n). May follow another driver, and then adds to it. A formula has, each calling jet:
//   inner(a)
//   outer(S)      for f = outer(S), or else
//   residual(a)   for f = the sum of (S + residual(x[i]))^2
import { Job } from "../core/job";
import { Diagonal, givesValue, Gradient, is, Op, Product, Value } from "../core/operations";
import { assembleByProducts } from "../hessian/dense";
import { Vector } from "../simd/arrays";
import { firstLane, k, keep, sumLanes, within } from "../simd/lanes";
import { Register } from "../simd/registers";
import { nextTerms, startTerms } from "./term";

// In job.totals and then job.saved: S and its change along v; the derivatives of f by S; the mixed derivative by S
// and along v.
const SUM = 0;
const CHANGE = 1;
const SLOPE = 2;
const CURVATURE = 3;
const MIXED = 4;

/** Drops the second lane where it lies past the end. */
@inline function real(i: i32, n: i32, a: v128): v128 { return i + 1 == n ? keep(within(i, 0, n), a) : a; }

@inline function sweepSum<Formula, O>(job: Job, x: Vector, v: Vector, from: i32, to: i32): f64 {
  const formula = changetype<Formula>(0);
  const n = job.n;
  let sum = k(0);
  let change = k(0);
  startTerms(job, from);
  for (let i = from; i < to; i += 2) {
    formula.inner(x.pair(i));
    sum = sum + real(i, n, Register.value);
    if (is<O, Product>()) change = change + Register.slope * v.pair(i);
    nextTerms();
  }
  job.totals.add(SUM, sumLanes(sum));
  job.totals.add(CHANGE, sumLanes(change));
  return 0;
}

@inline function finishSum<Formula>(job: Job): f64 {
  const formula = changetype<Formula>(0);
  const saved = job.saved;
  saved[SUM] = job.totals[SUM];
  saved[CHANGE] = job.totals[CHANGE];
  saved[MIXED] = 0;
  if (isDefined(formula.outer)) {
    startTerms(job, 0);
    formula.outer(k(saved[SUM]));
    saved[SLOPE] = firstLane(Register.slope);
    saved[CURVATURE] = firstLane(Register.curvature);
    return firstLane(Register.value);
  }
  saved[CURVATURE] = 2.0 * job.n;
  return 0;
}

function finishSquares(job: Job, _op: Op, _out: Vector): f64 {
  job.saved[SLOPE] = job.totals[SLOPE];
  job.saved[MIXED] = job.totals[MIXED];
  return 0;
}

/** The part of each derivative that comes through a term's own variable. */
@inline function sweepSquares<Formula, O>(job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const formula = changetype<Formula>(0);
  const saved = job.saved;
  const n = job.n;
  const sum = k(saved[SUM]);
  const change = k(saved[CHANGE]);
  let total = k(0);
  let residuals = k(0);
  let mixed = k(0);
  startTerms(job, from);
  for (let i = from; i < to; i += 2) {
    formula.residual(x.pair(i));
    const r = real(i, n, sum + Register.value);
    const slope = Register.slope;
    const own = slope * slope + r * Register.curvature;
    if (givesValue<O>()) total = total + r * r;
    residuals = residuals + r;
    if (is<O, Gradient>()) out.setPair(i, k(2) * r * slope);
    if (is<O, Product>()) {
      out.setPair(i, k(2) * (own * v.pair(i) + slope * change));
      mixed = mixed + slope * v.pair(i);
    }
    if (is<O, Diagonal>()) {
      formula.inner(x.pair(i));
      out.setPair(i, k(2) * own + k(4) * slope * Register.slope);
    }
    nextTerms();
  }
  job.totals.add(SLOPE, 2 * sumLanes(residuals));
  job.totals.add(MIXED, 2 * sumLanes(mixed));
  return sumLanes(total);
}

/** The part that comes through S. */
@inline function sweepChainRule<Formula, O>(job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const saved = job.saved;
  const writes = job.stage(job.stageCount - 1).writes;
  const slope = k(saved[SLOPE]);
  const curvature = k(saved[CURVATURE]);
  const slopeChange = k(saved[MIXED] + saved[CURVATURE] * saved[CHANGE]);
  startTerms(job, from);
  for (let i = from; i < to; i += 2) {
    changetype<Formula>(0).inner(x.pair(i));
    let part = Register.slope * slope;
    if (is<O, Product>()) part = Register.curvature * slope * v.pair(i) + Register.slope * slopeChange;
    if (is<O, Diagonal>()) part = Register.curvature * slope + Register.slope * Register.slope * curvature;
    out.setPair(i, writes ? part : out.pair(i) + part);
    nextTerms();
  }
  if (to == job.n) out[to] = 0;
  return 0;
}

export function coupled<Formula>(job: Job): void {
  const sum = job.addStage(false, true);
  sum.onFinish((job) => finishSum<Formula>(job));
  sum.use(Op.Value, (job, x, v, _out, from, to) => sweepSum<Formula, Value>(job, x, v, from, to));
  sum.use(Op.Product, (job, x, v, _out, from, to) => sweepSum<Formula, Product>(job, x, v, from, to));
  sum.gradient = sum.diagonal = sum.value;

  if (isDefined(changetype<Formula>(0).residual)) {
    const squares = job.addStage(true, true);
    squares.onFinish(finishSquares);
    squares.use(Op.Value, (job, x, v, out, from, to) => sweepSquares<Formula, Value>(job, x, v, out, from, to));
    squares.use(Op.Gradient, (job, x, v, out, from, to) => sweepSquares<Formula, Gradient>(job, x, v, out, from, to));
    squares.use(Op.Product, (job, x, v, out, from, to) => sweepSquares<Formula, Product>(job, x, v, out, from, to));
    squares.use(Op.Diagonal, (job, x, v, out, from, to) => sweepSquares<Formula, Diagonal>(job, x, v, out, from, to));
  }

  const chainRule = job.addStage(job.stageCount == 1, true);
  chainRule.use(Op.Gradient, (job, x, v, out, from, to) => sweepChainRule<Formula, Gradient>(job, x, v, out, from, to));
  chainRule.use(Op.Product, (job, x, v, out, from, to) => sweepChainRule<Formula, Product>(job, x, v, out, from, to));
  chainRule.use(Op.Diagonal, (job, x, v, out, from, to) => sweepChainRule<Formula, Diagonal>(job, x, v, out, from, to));
  assembleByProducts(job);
}
