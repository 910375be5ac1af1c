// Every term of a band may use the first and the last variable. What the tiles have for those is added at the end.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { positionOf } from "../hessian/entries";
import { Vector } from "../simd/arrays";

/** In job.totals. The corner is the Hessian's entry that joins the two. */
export const enum Hub { First, Last, Corner }

export function addHubs(job: Job, op: Op, out: Vector): f64 {
  if (op == Op.Value) return 0;
  const totals = job.totals;
  const last = job.n - 1;
  out.add(0, totals[Hub.First]);
  out.add(op == Op.Hessian ? job.rowStart[last + 1] - 1 : last, totals[Hub.Last]);
  if (op == Op.Hessian && totals[Hub.Corner] != 0) out.add(positionOf(job, last, 0), totals[Hub.Corner]);
  return 0;
}
