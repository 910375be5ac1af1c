// The residual a d + s of each active variable, where d = x - xbar. Its square is that variable's h-term.
import { Job } from "../core/job";
import { Vector } from "../simd/arrays";
import { ResidualOp, Residuals, residualsOf } from "./records";

// Each of these goes on from the row t while its variable lies below `to`, and returns the first row that is left.

@inline function setValues(h: Residuals, rows: Vector, t: i32, to: i32): i32 {
  const x = h.x;
  const active = h.active;
  const slopes = h.slopes;
  const centres = h.centres;
  const offsets = h.offsets;
  const slopeMask = h.slopeMask;
  const centreMask = h.centreMask;
  for (; active[t + 1] < to; t += 2) {
    const d = x.gather(active[t], active[t + 1]) - centres.pair(t & centreMask);
    rows.setPair(t, slopes.pair(t & slopeMask) * d + offsets.pair(t));
  }
  for (; active[t] < to; t++) rows[t] = slopes[t] * (x[active[t]] - centres[t]) + offsets[t];
  return t;
}

@inline function setProducts(h: Residuals, rows: Vector, t: i32, to: i32): i32 {
  const v = h.v;
  const active = h.active;
  const slopes = h.slopes;
  const slopeMask = h.slopeMask;
  for (; active[t + 1] < to; t += 2) rows.setPair(t, slopes.pair(t & slopeMask) * v.gather(active[t], active[t + 1]));
  for (; active[t] < to; t++) rows[t] = slopes[t] * v[active[t]];
  return t;
}

@inline function addTransposed(h: Residuals, u: Vector, out: Vector, t: i32, to: i32): i32 {
  const active = h.active;
  const slopes = h.slopes;
  const slopeMask = h.slopeMask;
  for (; active[t + 1] < to; t += 2) {
    const first = active[t];
    const second = active[t + 1];
    out.scatter(first, second, out.gather(first, second) + slopes.pair(t & slopeMask) * u.pair(t));
  }
  for (; active[t] < to; t++) out.add(active[t], slopes[t] * u[t]);
  return t;
}

/** Goes on with the rows of h, up to the variable `to`. Not for the Jacobian. */
export function addHRows(job: Job, to: i32): void {
  const h = residualsOf(job);
  const op = job.task.op;
  const rows = h.rows.from(h.baseRows);
  if (op == ResidualOp.Values) h.nextActive = setValues(h, rows, h.nextActive, to);
  else if (op == ResidualOp.Product) h.nextActive = setProducts(h, rows, h.nextActive, to);
  else h.nextActive = addTransposed(h, rows, job.task.out, h.nextActive, to);
}

/** Each row of h has one entry, which is its slope. */
export function setHEntries(job: Job): void {
  const h = residualsOf(job);
  const entries = h.jacobian.values.from(h.jacobian.rowStart[h.baseRows]);
  memory.copy(entries.address(0), h.slopes.address(0), <usize>h.activeCount << 3);
}
