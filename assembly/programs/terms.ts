// Calls the kernel of a term, after gathering what it cannot read in place and before scattering what it cannot add.
import { corrected, roundingError } from "../core/two-sum";
import { BATCH } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { k, sumLanes } from "../simd/lanes";
import { Access, Frame, Want, Row, Run, Slot, Sweep } from "./records";

/** The most terms of one call. Sums of calls are compensated. */
const LONGEST_CALL: i32 = 1024;

function gather(slot: Slot, offset: i32, from: i32, count: i32, vector: Vector, row: Vector): void {
  const stride = slot.stride;
  for (let t = 0; t < count; t++) row[t] = vector[offset + (from + t) * stride];
}

/** Adds a row to every `step`-th entry of `target`. */
export function addRow(target: Vector, step: i32, row: Vector, count: i32): void {
  let t = 0;
  if (step == 0) {
    let total = k(0);
    for (; t + 4 <= count; t += 4) total = total + (row.pair(t) + row.pair(t + 2));
    target.add(0, sumLanes(total));
  } else if (step == 1) {
    for (; t + 2 <= count; t += 2) target.addPair(t, row.pair(t));
  } else {
    for (let at = target; t + 4 <= count; t += 4, at = at.from(4 * step)) {
      at.add(0, row[t]);
      at.add(step, row[t + 1]);
      at.add(2 * step, row[t + 2]);
      at.add(3 * step, row[t + 3]);
    }
  }
  for (; t < count; t++) target.add(t * step, row[t]);
}

export function scatter(slot: Slot, offset: i32, from: i32, count: i32, vector: Vector, row: Vector): void {
  if (slot.access == Access.Listed) {
    const list = slot.list.from(offset + from);
    for (let t = 0; t < count; t++) vector.add(list[t], row[t]);
    // Terms that do not read the slot have added to the padding.
    vector[-1] = 0;
  } else {
    addRow(vector.from(offset + from * slot.stride), slot.stride, row, count);
  }
}

function gatherSlots(frame: Frame, sweep: Sweep, want: Want, run: Run, from: i32, count: i32): void {
  for (let p = 0; p < sweep.slotCount; p++) {
    const slot = sweep.slot(p);
    if (slot.access != Access.Strided) continue;
    const offset = run.offset(p);
    gather(slot, offset, from, count, slot.origin ? frame.sums : frame.x, frame.slotRow(p, Row.Value));
    if (want == Want.Tangent || want == Want.Product) {
      gather(slot, offset, from, count, slot.origin ? frame.sumTangents : frame.v, frame.slotRow(p, Row.Tangent));
    }
  }
}

function scatterSlots(frame: Frame, sweep: Sweep, want: Want, run: Run, from: i32, count: i32): void {
  for (let p = 0; p < sweep.slotCount; p++) {
    const slot = sweep.slot(p);
    if (slot.access < Access.Strided) continue;
    const offset = run.offset(p);
    scatter(slot, offset, from, count, slot.origin ? frame.sumShares : frame.out, frame.slotRow(p, Row.Share));
    if (want == Want.Product && slot.origin) {
      scatter(slot, offset, from, count, frame.adjoints, frame.slotRow(p, Row.Adjoint));
    }
  }
}

/** One call of a kernel, for no more terms than the rows hold if it uses any. Returns the sum of the terms. */
@inline export function callKernel(frame: Frame, sweep: Sweep, want: Want, run: Run, from: i32, count: i32): f64 {
  if (sweep.gathers) gatherSlots(frame, sweep, want, run, from, count);
  const total = call_indirect<f64>(sweep.kernels + want, frame, run, sweep, from, count);
  if (sweep.gathers && (want == Want.Gradient || want == Want.Product)) {
    scatterSlots(frame, sweep, want, run, from, count);
  }
  return total;
}

/** The largest of the terms [from, to) of a run, in a sweep of a maximum. */
export function largestTerm(frame: Frame, sweep: Sweep, run: Run, from: i32, to: i32): f64 {
  let largest: f64 = -Infinity;
  for (let first = from; first < to; first += BATCH) {
    largest = max(largest, callKernel(frame, sweep, Want.Value, run, first, min(BATCH, to - first)));
  }
  return largest;
}

/** Terms [from, to) of a run. */
@inline export function runTerms(frame: Frame, sweep: Sweep, want: Want, run: Run, from: i32, to: i32): f64 {
  const longest = sweep.gathers ? BATCH : LONGEST_CALL;
  let total: f64 = 0;
  let error: f64 = 0;
  for (let first = from; first < to; first += longest) {
    const part = callKernel(frame, sweep, want, run, first, min(longest, to - first));
    const sum = total + part;
    error += roundingError(total, part, sum);
    total = sum;
  }
  return corrected(total, error);
}
