// The terms that make the chosen bounds active. With d = x - xbar, each kind gives h, h' and h''.
import { Indices, Vector } from "../simd/arrays";
import { cbrt } from "../simd/cbrt";
import { k, sumLanes } from "../simd/lanes";
import { Register } from "../simd/registers";
import { HTerms, Job } from "./job";
import { jet } from "./jet";
import { Diagonal, givesValue, Gradient, Hessian, is, Op, Product, Value } from "./operations";

/** Mirrored by H_KINDS in src/spec/types.ts. */
const enum Kind { Linear, Cubic, SevenThirds }

class Linear {
  @inline h(d: v128, _alpha: v128, beta: v128): void {
    jet(beta * d, beta, k(0));
  }
}

class Cubic {
  @inline h(d: v128, alpha: v128, beta: v128): void {
    const power = alpha * d * d;
    jet((power + beta) * d, k(3) * power + beta, k(6) * (alpha * d));
  }
}

class SevenThirds {
  @inline h(d: v128, alpha: v128, beta: v128): void {
    const root = cbrt(d), power = alpha * d * root;
    jet((power + beta) * d, k(7.0 / 3) * power + beta, k(28.0 / 9) * (alpha * root));
  }
}

/** Adds the terms two at a time, while both variables lie below `to`. For the Hessian, `v` holds the row starts. */
function sweep<H, O>(terms: HTerms, x: Vector, v: Vector, out: Vector, to: i32): f64 {
  const indices = terms.indices, centre = terms.centre, alpha = terms.alpha, beta = terms.beta;
  let total = k(0), t = terms.cursor;
  for (; indices[t + 1] < to; t += 2) {
    let i = indices[t], j = indices[t + 1];
    changetype<H>(0).h(x.gather(i, j) - centre.pair(t), alpha.pair(t), beta.pair(t));
    if (givesValue<O>()) total = total + Register.value;
    if (is<O, Value>()) continue;

    let share = is<O, Gradient>() ? Register.slope : Register.curvature;
    if (is<O, Product>()) share = share * v.gather(i, j);
    if (is<O, Hessian>()) {
      i = changetype<Indices>(v)[i + 1] - 1;
      j = changetype<Indices>(v)[j + 1] - 1;
    }
    out.scatter(i, j, out.gather(i, j) + share);
  }
  terms.cursor = t;
  return sumLanes(total);
}

@inline function sweepKind<O>(terms: HTerms, x: Vector, v: Vector, out: Vector, to: i32): f64 {
  if (terms.kind == Kind.Cubic) return sweep<Cubic, O>(terms, x, v, out, to);
  if (terms.kind == Kind.SevenThirds) return sweep<SevenThirds, O>(terms, x, v, out, to);
  return givesValue<O>() ? sweep<Linear, O>(terms, x, v, out, to) : 0;
}

/** Adds the h-terms of variables [from, to). Tiles must come in order, starting at 0. */
@inline export function addHTerms(job: Job, op: Op, x: Vector, v: Vector, out: Vector, from: i32, to: i32): f64 {
  const limit = to == job.n ? to + 1 : to;
  let total: f64 = 0;
  for (let list = 0; list < job.hListCount; list++) {
    const terms = job.hList(list);
    if (from == 0) terms.cursor = 0;
    if (op == Op.Gradient) total += sweepKind<Gradient>(terms, x, v, out, limit);
    else if (op == Op.Value) total += sweepKind<Value>(terms, x, v, out, limit);
    else if (op == Op.Product) sweepKind<Product>(terms, x, v, out, limit);
    else if (op == Op.Diagonal) sweepKind<Diagonal>(terms, x, v, out, limit);
    else sweepKind<Hessian>(terms, x, v, out, limit);
  }
  return total;
}
