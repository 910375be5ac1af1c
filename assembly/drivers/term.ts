// What a formula sees: the variables of its term by slot, and a Sum that takes the term's value and derivatives.
// Each lane holds one term.
import { Job } from "../core/job";
import { givesValue, Gradient, Diagonal, Hessian, is, Pattern, Product, Rows, Value } from "../core/operations";
import { BUFFER_ROW, pairOf, SLOTS } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { countFrom, k, keep } from "../simd/lanes";
import { direction, entry, parameter, partial, Register, share, unrolled } from "../simd/registers";

/** Slots of the term's own variables, in order. */
export const A = 0;
export const B = 1;
export const C = 2;
export const D = 3;
export const E = 4;
export const F = 5;
export const G = 6;
/** Slots of the problem's first and last variable, for terms whose own variables do not include them. */
export const FIRST = 7;
export const LAST = 8;

/** The number of the term, from 1. */
@inline export function index(): v128 { return Register.index; }
/** The number of variables. */
@inline export function size(): v128 { return Register.size; }
/** The term's entry in one of the base's work vectors, or that of a neighbouring term. */
@inline export function table(vector: i32, offset: i32 = 0): v128 {
  return changetype<Job>(Register.job).vector(vector).pair(Register.position + offset);
}

/** The same for a work vector that is laid out like x, in terms that lie `stride` variables apart. */
@inline export function tableBySlot(vector: i32, stride: i32, slot: i32): v128 {
  const at = Register.position * stride + slot;
  return changetype<Job>(Register.job).vector(vector).gather(at, at + stride);
}

/** Sets up what stays the same for all terms, and numbers the lanes from `position`. */
@inline export function startTerms(job: Job, position: i32): void {
  Register.job = changetype<usize>(job);
  Register.size = k(<f64>job.n);
  for (let p = 0; p < unrolled(4); p++) parameter[p] = k(job.parameters[p]);
  Register.position = position;
  Register.index = countFrom(position + 1);
}

@inline export function nextTerms(): void {
  Register.position += 2;
  Register.index = Register.index + k(2);
}

@inline export function hasShare(slot: i32): bool { return (Register.shares >> slot & 1) != 0; }
@inline export function shareOrZero(slot: i32): v128 { return hasShare(slot) ? share[slot] : k(0); }

@inline export function addShare(slot: i32, amount: v128): void {
  share[slot] = hasShare(slot) ? share[slot] + amount : amount;
  Register.shares |= 1 << slot;
}

// For drivers/band-rows.ts: entry SLOTS p + c belongs to the variable in slot p and to channel c.
@inline export function hasEntry(at: i32): bool { return (Register.entries >> <u64>at & 1) != 0; }

@inline export function addEntryShare(at: i32, amount: v128): void {
  entry[at] = hasEntry(at) ? entry[at] + amount : amount;
  Register.entries |= <u64>1 << <u64>at;
}

/** Drops the lanes that hold no term. */
@inline export function keepTerms<O>(mask: v128): void {
  if (givesValue<O>()) Register.value = keep(mask, Register.value);
  if (!is<O, Value>()) for (let p = 0; p < unrolled(SLOTS); p++) share[p] = keep(mask, share[p]);
}

@inline function hasPartial(slot: i32): bool { return (Register.partials >> slot & 1) != 0; }

/** Keeps what operation O needs of a term. The compiler drops the rest of the formula. */
@final @unmanaged
export class Sum<O> {
  /** An empty sum. For the Hessian, `pairs` is the terms' place in the first row of the buffer. */
  @inline static start<O>(pairs: Vector): Sum<O> {
    Register.hasValue = false;
    Register.value = k(0);
    Register.shares = 0;
    Register.partials = 0;
    Register.pairs = Register.entries = 0;
    Register.pairCursor = changetype<usize>(pairs);
    return changetype<Sum<O>>(0);
  }

  @inline add(value: v128): void {
    if (!givesValue<O>()) return;
    Register.value = Register.hasValue ? Register.value + value : value;
    Register.hasValue = true;
  }

  /** Adds to the derivative by the variable in slot p. */
  @inline d(p: i32, slope: v128): void {
    if (is<O, Gradient>()) addShare(p, slope);
  }

  /**
   * Adds to the second derivative by slots p and q, and to its mirror image. Pairs never named stay out of the pattern.
   */
  @inline dd(p: i32, q: i32, curvature: v128): void {
    if (is<O, Product>()) {
      addShare(p, curvature * direction[q]);
      if (p != q) addShare(q, curvature * direction[p]);
    } else if (is<O, Diagonal>()) {
      if (p == q) addShare(p, curvature);
    } else if (is<O, Rows>()) {
      // Entries that join only the first and the last variable are totals, and borrow the shares.
      const high = max(p, q);
      const low = min(p, q);
      if (low >= FIRST) addShare(low == high ? low : A, curvature);
      else addEntryShare(high >= FIRST ? SLOTS * low + high : SLOTS * high + high - low, curvature);
    } else if (is<O, Hessian>() || is<O, Pattern>()) {
      const pair = pairOf(p, q);
      const bit = <u64>1 << <u64>pair;
      if (is<O, Hessian>()) {
        const terms = changetype<Vector>(Register.pairCursor);
        const row = pair * BUFFER_ROW;
        terms.setPairAhead(row, Register.pairs & bit ? terms.pairAhead(row) + curvature : curvature);
      }
      Register.pairs |= bit;
    }
  }

  /** Adds a function of the variable in slot p alone. */
  @inline single(p: i32, value: v128, slope: v128, curvature: v128): void {
    this.add(value);
    this.d(p, slope);
    this.dd(p, p, curvature);
  }

  /** Adds a function of the variable in slot p less that in slot q. */
  @inline difference(p: i32, q: i32, value: v128, slope: v128, curvature: v128): void {
    this.add(value);
    this.d(p, slope);
    this.d(q, -slope);
    if (is<O, Product>()) {
      const change = curvature * (direction[p] - direction[q]);
      addShare(p, change);
      addShare(q, -change);
    } else {
      this.dd(p, p, curvature);
      this.dd(p, q, -curvature);
      this.dd(q, q, curvature);
    }
  }

  /** Names the derivative by slot p of an inner function s, for the next `outer` or `square`. */
  @inline inner(p: i32, slope: v128): void {
    partial[p] = slope;
    Register.partials |= 1 << p;
  }

  /** Adds a function of s by the chain rule. If s is curved, add `slope` times its second derivatives with `dd`. */
  @inline outer(value: v128, slope: v128, curvature: v128): void {
    this.add(value);
    if (is<O, Product>()) {
      let along = k(0);
      for (let p = 0; p < unrolled(SLOTS); p++) {
        if (hasPartial(p)) {
          along = ctz(Register.partials) == p ? partial[p] * direction[p] : along + partial[p] * direction[p];
        }
      }
      for (let p = 0; p < unrolled(SLOTS); p++) if (hasPartial(p)) addShare(p, curvature * along * partial[p]);
    } else if (is<O, Gradient>()) {
      for (let p = 0; p < unrolled(SLOTS); p++) if (hasPartial(p)) addShare(p, slope * partial[p]);
    } else if (is<O, Diagonal>()) {
      for (let p = 0; p < unrolled(SLOTS); p++) if (hasPartial(p)) addShare(p, curvature * partial[p] * partial[p]);
    } else if (!givesValue<O>()) {
      for (let p = 0; p < unrolled(SLOTS); p++) {
        for (let q = 0; q < unrolled(p + 1); q++) {
          if (hasPartial(p) && hasPartial(q)) this.dd(p, q, curvature * partial[p] * partial[q]);
        }
      }
    }
    Register.partials = 0;
  }

  /** Adds weight s^2. */
  @inline square(s: v128, weight: v128 = k(1)): void {
    const weighted = weight * s;
    this.outer(weighted * s, weighted + weighted, weight + weight);
  }

  /** Adds weight s^4. */
  @inline fourthPower(s: v128, weight: v128 = k(1)): void {
    const weighted = weight * (s * s);
    this.outer(weighted * (s * s), k(4) * weighted * s, k(12) * weighted);
  }
}

/** The pairs of slots that a formula names. Folds to a constant. */
@inline export function pairsOf<Formula>(job: Job): u64 {
  startTerms(job, 0);
  changetype<Formula>(0).term<Pattern>(Sum.start<Pattern>(job.saved));
  return Register.pairs;
}

/** The slots that get a share of the gradient, a bit for each. Folds to a constant. */
@inline export function sharesOf<Formula>(job: Job): i32 {
  startTerms(job, 0);
  changetype<Formula>(0).term<Gradient>(Sum.start<Gradient>(job.saved));
  return Register.shares;
}
