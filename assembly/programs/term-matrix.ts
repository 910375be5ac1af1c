// The derivatives of all terms by their slots, as one lower triangle. Without inner sums that is the Hessian.
// With m of them it has n + 2 m rows: second derivatives by x and by the sums, then the first derivatives of each sum.
import { Job, TILE } from "../core/job";
import { addEntry, finishPlacing, noteEntry, positionOf, startCounting, startPlacing } from "../hessian/entries";
import { Triangle } from "../hessian/triangle";
import { BATCH, pairOf } from "../hessian/terms";
import { Indices, Vector } from "../simd/arrays";
import { addEvenRow, EvenRow, findPartners, MOST_PARTNERS, noteRow } from "./even-rows";
import { Access, Frame, Pair, Want, Program, programOf, Room, Run, Sweep } from "./records";
import { addRow, callKernel, scatter } from "./terms";
import { eachPiece, frameOf, groupOf, setGroup } from "./tiles";

// For each batch of terms and each pair, the plan has an EvenRow, or UNEVEN and a place for each term.
// A place is a position, NOWHERE, or a twofold position: where two slots hold one variable, both (p, q) and
// (q, p) land on the diagonal.
const UNEVEN = -1;
const EVEN_WORDS = <i32>offsetof<EvenRow>() / 4;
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
  for (let g = 0; g < program.groupCount; g++) {
    for (let s = 0; s < program.group(g).sweepCount; s++) {
      const sweep = program.group(g).sweep(s);
      for (let r = 0; r < sweep.runCount; r++) {
        for (let k = 0; k < sweep.pairCount; k++) notePair(matrix, curved, sweep, sweep.run(r), sweep.pair(k));
      }
    }
  }
}

@inline function goesToTotals(frame: Frame, sweep: Sweep, pair: Pair): bool {
  return frame.totalsHubs && min(sweep.slot(pair.first).hub, sweep.slot(pair.second).hub) >= 0;
}

const places = changetype<Indices>(memory.data(4 * BATCH, 4));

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
    changetype<EvenRow>(plan).open(places[0], places[1] - places[0]);
    return plan.from(EVEN_WORDS);
  }
  plan[0] = UNEVEN;
  memory.copy(plan.address(1), places.address(0), <usize>count << 2);
  return plan.from(1 + count);
}

function planBatch(frame: Frame, sweep: Sweep, run: Run, first: i32, count: i32): void {
  const seeksPartners = sweep.pairCount <= MOST_PARTNERS;
  for (let k = 0; k < sweep.pairCount; k++) {
    const plan = frame.plan;
    const isPlanned = !goesToTotals(frame, sweep, sweep.pair(k));
    if (isPlanned) frame.plan = planPair(frame.matrix, plan, sweep, run, sweep.pair(k), first, count);
    if (seeksPartners) noteRow(k, isPlanned && plan[0] != UNEVEN ? changetype<EvenRow>(plan) : null);
  }
  if (seeksPartners) findPartners(sweep.pairCount, count);
}

class PlanEntries {
  @inline on(frame: Frame, sweep: Sweep, _want: Want, run: Run, from: i32, to: i32): f64 {
    for (let first = from; first < to; first += BATCH) planBatch(frame, sweep, run, first, min(BATCH, to - first));
    return 0;
  }
}

/** Finds the pattern, and the place of every term's entries in it. */
export function planTermMatrix(job: Job, matrix: Triangle, curved: Indices | null): void {
  const program = programOf(job);
  startCounting(matrix);
  noteAll(program, matrix, curved);
  startPlacing(matrix);
  noteAll(program, matrix, curved);
  finishPlacing(matrix);

  const frame = frameOf(job, Want.Hessian);
  frame.matrix = matrix;
  frame.totalsHubs = program.sumCount == 0;
  frame.plan = changetype<Room>(program.room).plan;
  for (let g = 0; g < program.groupCount; g++) {
    setGroup(job, program.group(g));
    for (let from = 0; from < job.n; from += TILE) {
      program.group(g).plans[from / TILE] = changetype<i32>(frame.plan);
      eachPiece<PlanEntries>(job, frame, Want.Hessian, from, min(from + TILE, job.n));
    }
  }
}

/** Returns the rest of the plan. */
@inline function addPair(frame: Frame, sweep: Sweep, row: Vector, count: i32): Indices {
  const plan = frame.plan;
  const values = frame.out;
  if (plan[0] != UNEVEN) {
    addEvenRow(frame, sweep, changetype<EvenRow>(plan), row, count);
    return plan.from(EVEN_WORDS);
  }
  for (let t = 0; t < count; t++) {
    const place = plan[1 + t];
    if (place >= 0) values.add(place, row[t]);
    else if (place != NOWHERE) values.add(twofold(place), 2 * row[t]);
  }
  return plan.from(1 + count);
}

class AddEntries {
  @inline on(frame: Frame, sweep: Sweep, want: Want, run: Run, from: i32, to: i32): f64 {
    frame.weight = frame.adjoints[sweep.target(run)];
    for (let first = from; first < to && sweep.pairCount > 0; first += BATCH) {
      const count = min(BATCH, to - first);
      callKernel(frame, sweep, want, run, first, count);
      for (let k = 0; k < sweep.pairCount; k++) {
        const pair = sweep.pair(k);
        const row = sweep.pairRow(frame, k);
        if (goesToTotals(frame, sweep, pair)) {
          addRow(frame.totals.from(pairOf(sweep.slot(pair.first).hub, sweep.slot(pair.second).hub)), 0, row, count);
        } else {
          frame.plan = addPair(frame, sweep, row, count);
        }
      }
    }
    return 0;
  }
}

/** Adds a tile's terms to the task's output. The inner sums and their adjoints must be known. */
export function addTermMatrix(job: Job, _x: Vector, _v: Vector, _values: Vector, from: i32, to: i32): f64 {
  const frame = frameOf(job, Want.Hessian);
  frame.totalsHubs = programOf(job).sumCount == 0;
  frame.plan = changetype<Indices>(groupOf(job).plans[from / TILE]);
  return eachPiece<AddEntries>(job, frame, Want.Hessian, from, to);
}

export function addHubEntries(job: Job, values: Vector): f64 {
  const hubs = groupOf(job).hubs;
  for (let p = 0; p < groupOf(job).hubCount; p++) {
    for (let q = 0; q <= p; q++) {
      const total = job.totals[pairOf(p, q)];
      if (total != 0) addEntry(job, values, max(hubs[p], hubs[q]), min(hubs[p], hubs[q]), total);
    }
  }
  return 0;
}

function addPairToDiagonal(frame: Frame, sweep: Sweep, run: Run, k: i32, from: i32, count: i32): void {
  const pair = sweep.pair(k);
  const slot = sweep.slot(pair.first);
  const row = sweep.pairRow(frame, k);
  if (pair.first == pair.second) {
    if (slot.hub >= 0) addRow(frame.totals.from(slot.hub), 0, row, count);
    else scatter(slot, run.offset(pair.first), from, count, frame.out, row);
  } else if (pair.mayCoincide) {
    for (let t = 0; t < count; t++) {
      const i = rowOf(sweep, run, pair.first, from + t);
      if (i >= 0 && i == rowOf(sweep, run, pair.second, from + t)) frame.out.add(i, 2 * row[t]);
    }
  }
}

class AddToDiagonal {
  @inline on(frame: Frame, sweep: Sweep, want: Want, run: Run, from: i32, to: i32): f64 {
    for (let first = from; first < to && sweep.pairCount > 0; first += BATCH) {
      const count = min(BATCH, to - first);
      callKernel(frame, sweep, want, run, first, count);
      for (let k = 0; k < sweep.pairCount; k++) addPairToDiagonal(frame, sweep, run, k, first, count);
    }
    return 0;
  }
}

/** For a program without inner sums, where the diagonal needs no plan. */
export function addTermDiagonal(job: Job, _x: Vector, _v: Vector, _out: Vector, from: i32, to: i32): f64 {
  return eachPiece<AddToDiagonal>(job, frameOf(job, Want.Hessian), Want.Hessian, from, to);
}
