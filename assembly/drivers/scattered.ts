// Sums of outer(i, s) over i = 1..n, where s adds up inner(x[j]) for a few j spread all over x. Each inner is
// computed once, however many terms use it. Call `link` for each j before `scattered`. A formula has:
//   width              the number of links
//   inner(a), outer(s) which call jet
import { Job, TILE } from "../core/job";
import { Diagonal, givesValue, Gradient, Hessian, is, Op, Product, Value } from "../core/operations";
import { assembleByTerms, pairOf } from "../hessian/terms";
import { Indices, Vector } from "../simd/arrays";
import { firstLane, firstLanes, k, keep, lanes, secondLane, secondLanes, sumLanes, within } from "../simd/lanes";
import { Register, unrolled } from "../simd/registers";
import { nextTerms, startTerms, Sum } from "./term";

// Work vectors: inner with its derivatives; then, for each variable, the sums over its terms of outer' and of what
// outer'' contributes. A product interleaves INNER with its change along v, and the two sums, since each access at
// random then brings two numbers into the cache.
const SLOPE = 0;
const CURVATURE = 1;
const INNER = 2;
const FIRST_ORDER = 4;
const SECOND_ORDER = 5;
const MOST_LINKS = 6;

/** The variable of each link for each term of a tile. */
const linked = changetype<Indices>(memory.data(MOST_LINKS * TILE * 4, 16));

/** The number of links, then the step and the first variable of each. */
@inline function linksOf(job: Job): Indices { return changetype<Indices>(job.saved); }

/** Lets term i use x[mod(factor i - less, n) + 1]. */
export function link(job: Job, factor: i32, less: i32): void {
  const links = linksOf(job);
  const at = 2 * links[0] + 1;
  links[0] = links[0] + 1;
  links[at] = factor;
  links[at + 1] = factor - less;
}

function variableOf(job: Job, term: i32, slot: i32): i32 {
  const links = linksOf(job);
  return (links[2 * slot + 1] * term + links[2 * slot + 2]) % job.n;
}

function findLinks(job: Job, from: i32, to: i32): void {
  const n = i32x4.splat(job.n);
  for (let p = 0; p < linksOf(job)[0]; p++) {
    const step = i32x4.splat((4 * linksOf(job)[2 * p + 1]) % job.n);
    const row = linked.from(p * TILE);
    for (let t = 0; t < 4; t++) row[t] = variableOf(job, from + t, p);
    let four = v128.load(row.address(0));
    for (let t = 4; t < to - from; t += 4) {
      four = i32x4.add(four, step);
      // Taking n from a smaller number wraps around to a huge one.
      four = i32x4.min_u(four, i32x4.sub(four, n));
      v128.store(row.address(t), four);
    }
  }
}

@inline function gather(vector: Vector, terms: Indices, p: i32): v128 {
  return vector.gather(terms[p * TILE], terms[p * TILE + 1]);
}

@inline function gatherSum(vector: Vector, terms: Indices, width: i32): v128 {
  let sum = gather(vector, terms, 0);
  for (let p = 0; p < unrolled(width - 1); p++) sum = sum + gather(vector, terms, p + 1);
  return sum;
}

/** Lane by lane, because the two may share a variable. */
@inline function scatterAdd(vector: Vector, terms: Indices, p: i32, amount: v128): void {
  vector.add(terms[p * TILE], firstLane(amount));
  vector.add(terms[p * TILE + 1], secondLane(amount));
}

/** How many links of the term lead to the same variable as link p. */
function occurrences(term: Indices, p: i32, width: i32): f64 {
  let count = 0;
  for (let q = 0; q < width; q++) count += <i32>(term[q * TILE] == term[p * TILE]);
  return count;
}

@inline function setInterleaved(vector: Vector, j: i32, a: v128, b: v128): void {
  vector.setPair(2 * j, firstLanes(a, b));
  vector.setPair(2 * j + 2, secondLanes(a, b));
}

@inline function sweepInner<Formula, O>(job: Job, x: Vector, v: Vector, from: i32, to: i32): f64 {
  const inner = job.vector(INNER);
  const slope = job.vector(SLOPE);
  const curvature = job.vector(CURVATURE);
  for (let j = from; j < to; j += 2) {
    changetype<Formula>(0).inner(x.pair(j));
    if (is<O, Product>()) setInterleaved(inner, j, Register.value, Register.slope * v.pair(j));
    else inner.setPair(j, Register.value);
    if (!is<O, Value>()) slope.setPair(j, Register.slope);
    if (!givesValue<O>()) curvature.setPair(j, Register.curvature);
    }
  const width = is<O, Product>() ? 2 : 1;
  if (!is<O, Value>()) job.vector(FIRST_ORDER).clear(width * from, width * to);
  if (is<O, Diagonal>()) job.vector(SECOND_ORDER).clear(from, to);
  return 0;
}

@inline function sweepOuter<Formula, O>(job: Job, buffer: Vector, from: i32, to: i32): f64 {
  const formula = changetype<Formula>(0);
  const width = formula.width;
  const inner = job.vector(INNER);
  const firstOrder = job.vector(FIRST_ORDER);
  const secondOrder = job.vector(SECOND_ORDER);
  let total = k(0);
  findLinks(job, from, to);
  startTerms(job, from);
  for (let t = from; t < to; t += 2) {
    const terms = linked.from(t - from);
    formula.outer(gatherSum(inner, terms, width));
    let value = Register.value;
    let slope = Register.slope;
    let curvature = Register.curvature;
    if (t + 1 == to) {
      const mask = within(t, from, to);
      value = keep(mask, value);
      slope = keep(mask, slope);
      curvature = keep(mask, curvature);
    }

    if (givesValue<O>()) total = total + value;
    if (is<O, Hessian>()) {
      const f = Sum.start<O>(buffer.from(t - from));
      for (let p = 0; p < unrolled(changetype<Formula>(0).width); p++) f.inner(p, gather(job.vector(SLOPE), terms, p));
      f.outer(value, slope, curvature);
      for (let p = 0; p < unrolled(changetype<Formula>(0).width); p++) {
        f.dd(p, p, slope * gather(job.vector(CURVATURE), terms, p));
      }
    } else if (!is<O, Value>()) {
      for (let p = 0; p < unrolled(changetype<Formula>(0).width); p++) {
        scatterAdd(firstOrder, terms, p, slope);
        if (is<O, Diagonal>()) {
          const repeats = lanes(occurrences(terms, p, width), occurrences(terms.from(1), p, width));
          scatterAdd(secondOrder, terms, p, curvature * repeats);
        }
      }
    }
    nextTerms();
  }
  return sumLanes(total);
}

@inline function sumInterleaved(vector: Vector, term: Indices, width: i32): v128 {
  let sum = vector.pair(2 * term[0]);
  for (let p = 0; p < unrolled(width - 1); p++) sum = sum + vector.pair(2 * term[(p + 1) * TILE]);
  return sum;
}

@inline function sweepOuterProduct<Formula>(job: Job, from: i32, to: i32): f64 {
  const formula = changetype<Formula>(0);
  const inner = job.vector(INNER);
  const sums = job.vector(FIRST_ORDER);
  findLinks(job, from, to);
  startTerms(job, from);
  for (let t = from; t < to; t += 2) {
    const terms = linked.from(t - from);
    const first = sumInterleaved(inner, terms, formula.width);
    const second = sumInterleaved(inner, terms.from(1), formula.width);
    formula.outer(firstLanes(first, second));
    const change = Register.curvature * secondLanes(first, second);
    const ofFirst = firstLanes(Register.slope, change);
    const ofSecond = t + 1 < to ? secondLanes(Register.slope, change) : k(0);
    for (let p = 0; p < unrolled(changetype<Formula>(0).width); p++) {
      sums.addPair(2 * terms[p * TILE], ofFirst);
      sums.addPair(2 * terms[p * TILE + 1], ofSecond);
    }
    nextTerms();
  }
  return 0;
}

function sweepChainRule<O>(job: Job, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const slope = job.vector(SLOPE);
  const curvature = job.vector(CURVATURE);
  const firstOrder = job.vector(FIRST_ORDER);
  const secondOrder = job.vector(SECOND_ORDER);
  for (let j = from; j < to; j += 2) {
    const d = slope.pair(j);
    const near = firstOrder.from(2 * j);
    const first = is<O, Product>() ? firstLanes(near.pair(0), near.pair(2)) : firstOrder.pair(j);
    const second = is<O, Product>() ? secondLanes(near.pair(0), near.pair(2)) : secondOrder.pair(j);
    const bend = curvature.pair(j) * first;
    if (is<O, Gradient>()) out.setPair(j, d * first);
    if (is<O, Product>()) out.setPair(j, d * second + bend * v.pair(j));
    if (is<O, Diagonal>()) out.setPair(j, d * d * second + bend);
  }
  out[job.n] = 0;
  return 0;
}

export function scattered<Formula>(job: Job): void {
  job.vectorCount = SECOND_ORDER + 1;

  const inner = job.addStage(false);
  inner.use(Op.Value, (job, x, v, _out, from, to) => sweepInner<Formula, Value>(job, x, v, from, to));
  inner.use(Op.Gradient, (job, x, v, _out, from, to) => sweepInner<Formula, Gradient>(job, x, v, from, to));
  inner.use(Op.Product, (job, x, v, _out, from, to) => sweepInner<Formula, Product>(job, x, v, from, to));
  inner.use(Op.Diagonal, (job, x, v, _out, from, to) => sweepInner<Formula, Diagonal>(job, x, v, from, to));
  inner.hessian = inner.diagonal;

  const outer = job.addStage(false);
  const width = changetype<Formula>(0).width;
  outer.use(Op.Value, (job, _x, _v, out, from, to) => sweepOuter<Formula, Value>(job, out, from, to));
  outer.use(Op.Gradient, (job, _x, _v, out, from, to) => sweepOuter<Formula, Gradient>(job, out, from, to));
  outer.use(Op.Product, (job, _x, _v, _out, from, to) => sweepOuterProduct<Formula>(job, from, to));
  outer.use(Op.Diagonal, (job, _x, _v, out, from, to) => sweepOuter<Formula, Diagonal>(job, out, from, to));
  outer.useTermHessian((job, _x, _v, out, from, to) => sweepOuter<Formula, Hessian>(job, out, from, to));
  outer.pairs = (<u64>1 << <u64>pairOf(width, 0)) - 1;
  outer.endTerm = job.n;
  outer.variableOf = variableOf;
  // Rows differ in length, so runs may be as short as two. Two links meet in at most a dozen terms.
  assembleByTerms(job, outer, job.n, <f64>job.n * (width * (width - 1) / 2), job.n / 2 + 12);

  const chainRule = job.addStage(true);
  chainRule.use(Op.Gradient, (job, _x, v, out, from, to) => sweepChainRule<Gradient>(job, v, out, from, to));
  chainRule.use(Op.Product, (job, _x, v, out, from, to) => sweepChainRule<Product>(job, v, out, from, to));
  chainRule.use(Op.Diagonal, (job, _x, v, out, from, to) => sweepChainRule<Diagonal>(job, v, out, from, to));
}
