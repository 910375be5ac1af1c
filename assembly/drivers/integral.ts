// f = |r|^2 with r = x + K source(x), where K[i,j] = (h/2) min(t[i], t[j]) (1 - max(t[i], t[j])), t[i] = i h and
// h = 1/(n + 1). K is dense, but two running sums apply it in O(n). A formula has source(a), which calls jet.
import { Job } from "../core/job";
import { Diagonal, givesValue, Gradient, is, Op, Product, Value } from "../core/operations";
import { corrected, roundingError } from "../core/two-sum";
import { assembleByProducts } from "../hessian/dense";
import { Vector } from "../simd/arrays";
import { k, sq, sumLanes } from "../simd/lanes";
import { Register } from "../simd/registers";
import { index, nextTerms, size, startTerms } from "./term";

// Work vectors: the source and r, with their changes along v. Each source is overwritten by K r or K times r's change.
const SOURCE = 0;
const RESIDUAL = 1;
const SOURCE_CHANGE = 2;
const RESIDUAL_CHANGE = 3;

/** out = offset + K z, where `offset` may be absent. The sums are compensated, being n long. */
function applyKernel(n: i32, z: Vector, out: Vector, offset: Vector | null): void {
  const h = 1.0 / (n + 1);
  const factor = 0.5 * h * h * h;
  let sum: f64 = 0;
  let error: f64 = 0;
  for (let i = 0; i < n; i++) {
    const term = (i + 1) * z[i];
    const next = sum + term;
    error += roundingError(sum, term, next);
    sum = next;
    out[i] = (n - i) * corrected(sum, error);
  }
  sum = error = 0;
  for (let i = n - 1; i >= 0; i--) {
    out[i] = factor * (out[i] + (i + 1) * corrected(sum, error)) + (offset ? offset[i] : 0);
    const term = (n - i) * z[i];
    const next = sum + term;
    error += roundingError(sum, term, next);
    sum = next;
  }
}

@inline function sweepSource<Formula, O>(job: Job, x: Vector, v: Vector, from: i32, to: i32): f64 {
  const n = job.n;
  const source = job.vector(SOURCE);
  const residual = job.vector(RESIDUAL);
  const sourceChange = job.vector(SOURCE_CHANGE);
  const residualChange = job.vector(RESIDUAL_CHANGE);
  startTerms(job, from);
  for (let i = from; i < to; i += 2) {
    changetype<Formula>(0).source(x.pair(i));
    source.setPair(i, Register.value);
    if (is<O, Product>()) sourceChange.setPair(i, Register.slope * v.pair(i));
    nextTerms();
  }
  if (to < n) return 0;

  applyKernel(n, source, residual, x);
  if (!is<O, Value>()) applyKernel(n, residual, source, null);
  if (is<O, Product>()) {
    applyKernel(n, sourceChange, residualChange, v);
    applyKernel(n, residualChange, sourceChange, null);
  }
  return 0;
}

@inline function sumOfSquaresUpTo(m: v128): v128 { return m * (m + k(1)) * (m + m + k(1)) * k(1.0 / 6); }

/** The diagonal of J'J, where J = I + K diag(slope). */
@inline function gaussNewtonDiagonal(slope: v128): v128 {
  const h = k(1) / (size() + k(1));
  const before = index();
  const after = size() + k(1) - before;
  const scaled = slope * k(0.5) * h * h * h;
  const squares = sq(after) * sumOfSquaresUpTo(before) + sq(before) * sumOfSquaresUpTo(after - k(1));
  return k(1) + k(2) * scaled * before * after + sq(scaled) * squares;
}

@inline function sweepChainRule<Formula, O>(job: Job, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const residual = job.vector(RESIDUAL);
  const smoothed = job.vector(SOURCE);
  const residualChange = job.vector(RESIDUAL_CHANGE);
  const smoothedChange = job.vector(SOURCE_CHANGE);
  let total = k(0);
  startTerms(job, from);
  for (let i = from; i < to; i += 2) {
    changetype<Formula>(0).source(x.pair(i));
    const slope = Register.slope;
    const bend = Register.curvature * smoothed.pair(i);
    if (givesValue<O>()) total = total + sq(residual.pair(i));
    if (is<O, Gradient>()) out.setPair(i, k(2) * (residual.pair(i) + slope * smoothed.pair(i)));
    if (is<O, Product>()) {
      out.setPair(i, k(2) * (residualChange.pair(i) + slope * smoothedChange.pair(i) + bend * v.pair(i)));
    }
    if (is<O, Diagonal>()) out.setPair(i, k(2) * (gaussNewtonDiagonal(slope) + bend));
    nextTerms();
  }
  out[job.n] = 0;
  return sumLanes(total);
}

export function integral<Formula>(job: Job): void {
  job.vectorCount = RESIDUAL_CHANGE + 1;
  const source = job.addStage(false);
  source.use(Op.Value, (job, x, v, _out, from, to) => sweepSource<Formula, Value>(job, x, v, from, to));
  source.use(Op.Gradient, (job, x, v, _out, from, to) => sweepSource<Formula, Gradient>(job, x, v, from, to));
  source.use(Op.Product, (job, x, v, _out, from, to) => sweepSource<Formula, Product>(job, x, v, from, to));
  source.diagonal = source.gradient;

  const chainRule = job.addStage(true);
  chainRule.use(Op.Value, (job, x, v, out, from, to) => sweepChainRule<Formula, Value>(job, x, v, out, from, to));
  chainRule.use(Op.Gradient, (job, x, v, out, from, to) => sweepChainRule<Formula, Gradient>(job, x, v, out, from, to));
  chainRule.use(Op.Product, (job, x, v, out, from, to) => sweepChainRule<Formula, Product>(job, x, v, out, from, to));
  chainRule.use(Op.Diagonal, (job, x, v, out, from, to) => sweepChainRule<Formula, Diagonal>(job, x, v, out, from, to));
  assembleByProducts(job);
}
