import { addEntry, noteEntry, setIfPresent } from "../hessian/entries";
import { Vector } from "../simd/arrays";
import { Job } from "./job";
import { Op } from "./operations";

export type EndTerms = (f: Ends) => void;

/** Takes the few terms of a base that do not follow its pattern, one scalar at a time. Indices are from 0. */
@final @unmanaged
export class Ends {
  job: Job;
  op: Op;
  x: Vector;
  v: Vector;
  out: Vector;
  total: f64;

  @inline get n(): i32 { return this.job.n; }

  @inline add(value: f64): void { this.total += value; }

  @inline d(i: i32, slope: f64): void {
    if (this.op == Op.Gradient) this.out.add(i, slope);
  }

  /** The entry (i, j) of the Hessian, with i >= j. */
  dd(i: i32, j: i32, curvature: f64): void {
    if (this.op == Op.Product) {
      this.out.add(i, curvature * this.v[j]);
      if (i != j) this.out.add(j, curvature * this.v[i]);
    } else if (this.op == Op.Diagonal) {
      if (i == j) this.out.add(i, curvature);
    } else if (this.op == Op.Hessian) {
      addEntry(this.job, this.out, i, j, curvature);
    } else if (this.op == Op.Pattern) {
      noteEntry(this.job, i, j);
    } else if (this.op == Op.ClearEntries) {
      if (i != j) setIfPresent(this.job, this.out, i, j, 0);
    }
  }

  /** A function of x[i] alone. */
  single(i: i32, value: f64, slope: f64, curvature: f64): void {
    this.add(value);
    this.d(i, slope);
    if (this.op > Op.Gradient) this.dd(i, i, curvature);
  }

  /** weight (x[i] - target)^2 */
  @inline square(i: i32, target: f64, weight: f64 = 1): void {
    const r = this.x[i] - target;
    this.single(i, weight * r * r, 2 * weight * r, 2 * weight);
  }
}

const ends = changetype<Ends>(memory.data(offsetof<Ends>(), 8));

export function useEnds(job: Job, terms: EndTerms): void { job.ends = terms.index; }

@inline export function addEnds(job: Job, op: Op, x: Vector, v: Vector, out: Vector): f64 {
  if (!job.ends) return 0;
  ends.job = job;
  ends.op = op;
  ends.x = x;
  ends.v = v;
  ends.out = out;
  ends.total = 0;
  call_indirect<void>(job.ends, ends);
  return ends.total;
}
