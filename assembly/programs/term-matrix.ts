// The derivatives of all terms by their slots, as one lower triangle. Without inner sums that is the Hessian.
// With m of them it has n + 2 m rows: second derivatives by x and by the sums, then the first derivatives of each sum.
import { finishPlacing, noteEntry, positionOf, startCounting, startPlacing } from "../hessian/entries";
import { Triangle } from "../hessian/triangle";
import { CHUNK } from "../hessian/terms";
import { Indices, Vector } from "../simd/arrays";
import { Access, Pair, Pass, Program, Run, Sweep } from "./records";
import { addRow, callKernel, scatter } from "./terms";

// For each chunk of terms and each pair, the plan has EVEN with a position and a step, or UNEVEN and a place for each
// term. A place is a position, NOWHERE, or a twofold position: where two slots hold one variable, both (p, q) and
// (q, p) land on the diagonal.
const EVEN = 0;
const UNEVEN = 1;
const NOWHERE = -1;
/** Its own inverse. */
@inline function twofold(position: i32): i32 { return -2 - position; }

/** Negative where the term does not read the slot. */
@inline function rowOf(sweep: Sweep, run: Run, p: i32, term: i32): i32 {
  const slot = sweep.slot(p);
  const position = slot.position(run.offset(p), term);
  return position < 0 ? -1 : slot.origin + position;
}

@inline function staysPut(sweep: Sweep, pair: Pair): bool {
  return sweep.slot(pair.first).access == Access.Fixed && sweep.slot(pair.second).access == Access.Fixed;
}

function notePair(matrix: Triangle, curved: Indices | null, sweep: Sweep, run: Run, pair: Pair): void {
  const count = staysPut(sweep, pair) ? 1 : run.count;
  for (let t = 0; t < count; t++) {
    const i = rowOf(sweep, run, pair.first, t);
    const j = rowOf(sweep, run, pair.second, t);
    if (min(i, j) >= 0) noteEntry(matrix, max(i, j), min(i, j));
    if (curved && i == j && i >= 0) curved[i] = 1;
  }
}

function noteAll(program: Program, matrix: Triangle, curved: Indices | null): void {
  for (let s = 0; s < program.sweepCount; s++) {
    const sweep = program.sweep(s);
    for (let run = sweep.runs; run != sweep.runsEnd; run = sweep.after(run)) {
      for (let k = 0; k < sweep.pairCount; k++) notePair(matrix, curved, sweep, run, sweep.pair(k));
    }
  }
}

const places = changetype<Indices>(memory.data(4 * CHUNK, 4));

/** Returns the end of what it adds to the plan. */
function planPair(matrix: Triangle, plan: Indices, sweep: Sweep, run: Run, pair: Pair, from: i32, count: i32): Indices {
  let even = true;
  for (let t = 0; t < count; t++) {
    const i = rowOf(sweep, run, pair.first, from + t);
    const j = rowOf(sweep, run, pair.second, from + t);
    const position = min(i, j) < 0 ? NOWHERE : positionOf(matrix, max(i, j), min(i, j));
    places[t] = position >= 0 && i == j && pair.first != pair.second ? twofold(position) : position;
    even = even && places[t] >= 0 && (t < 2 || places[t] - places[t - 1] == places[1] - places[0]);
  }
  if (even && count > 1) {
    plan[0] = EVEN;
    plan[1] = places[0];
    plan[2] = places[1] - places[0];
    return plan.from(3);
  }
  plan[0] = UNEVEN;
  memory.copy(plan.address(1), places.address(0), <usize>count << 2);
  return plan.from(1 + count);
}

/** Finds the pattern, and the place of every term's entries in it. */
export function planTermMatrix(program: Program, matrix: Triangle, curved: Indices | null, plan: Indices): void {
  startCounting(matrix);
  noteAll(program, matrix, curved);
  startPlacing(matrix);
  noteAll(program, matrix, curved);
  finishPlacing(matrix);

  for (let s = 0; s < program.sweepCount; s++) {
    const sweep = program.sweep(s);
    for (let run = sweep.runs; run != sweep.runsEnd; run = sweep.after(run)) {
      for (let from = 0; from < run.count; from += CHUNK) {
        const count = min(CHUNK, run.count - from);
        for (let k = 0; k < sweep.pairCount; k++) plan = planPair(matrix, plan, sweep, run, sweep.pair(k), from, count);
      }
    }
  }
}

/** Returns the rest of the plan. */
@inline function addPair(values: Vector, plan: Indices, row: Vector, count: i32): Indices {
  if (plan[0] == EVEN) {
    addRow(values.from(plan[1]), plan[2], row, count);
    return plan.from(3);
  }
  for (let t = 0; t < count; t++) {
    const place = plan[1 + t];
    if (place >= 0) values.add(place, row[t]);
    else if (place != NOWHERE) values.add(twofold(place), 2 * row[t]);
  }
  return plan.from(1 + count);
}

/** Adds to `values`. The inner sums and their adjoints must be known. */
export function addTermMatrix(program: Program, plan: Indices, values: Vector): void {
  for (let s = 0; s < program.sweepCount; s++) {
    const sweep = program.sweep(s);
    if (sweep.pairCount == 0) continue;
    for (let run = sweep.runs; run != sweep.runsEnd; run = sweep.after(run)) {
      if (s < program.innerSweeps) program.weight = program.adjoints[sweep.target(run)];
      for (let from = 0; from < run.count; from += CHUNK) {
        const count = min(CHUNK, run.count - from);
        callKernel(program, sweep, Pass.Hessian, run, from, count);
        for (let k = 0; k < sweep.pairCount; k++) plan = addPair(values, plan, sweep.pairRow(program, k), count);
      }
    }
  }
}

function addPairToDiagonal(sweep: Sweep, run: Run, pair: Pair, from: i32, count: i32, row: Vector, out: Vector): void {
  if (pair.first == pair.second) {
    scatter(sweep.slot(pair.first), run.offset(pair.first), from, count, out, row);
  } else if (pair.mayCoincide) {
    for (let t = 0; t < count; t++) {
      const i = rowOf(sweep, run, pair.first, from + t);
      if (i >= 0 && i == rowOf(sweep, run, pair.second, from + t)) out.add(i, 2 * row[t]);
    }
  }
}

/** Adds the diagonal of a program without inner sums, which needs no plan. */
export function addTermDiagonal(program: Program, out: Vector): void {
  for (let s = 0; s < program.sweepCount; s++) {
    const sweep = program.sweep(s);
    if (sweep.pairCount == 0) continue;
    for (let run = sweep.runs; run != sweep.runsEnd; run = sweep.after(run)) {
      for (let from = 0; from < run.count; from += CHUNK) {
        const count = min(CHUNK, run.count - from);
        callKernel(program, sweep, Pass.Hessian, run, from, count);
        for (let k = 0; k < sweep.pairCount; k++) {
          addPairToDiagonal(sweep, run, sweep.pair(k), from, count, sweep.pairRow(program, k), out);
        }
      }
    }
  }
}
