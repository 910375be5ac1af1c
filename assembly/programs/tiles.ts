// The terms that go with the variables [from, to) are the same share of every sweep. Any order would be right, but in
// this one sums that walk through x side by side find it in the cache, and so do the h-terms.
import { Job } from "../core/job";
import { corrected, roundingError } from "../core/two-sum";
import { Vector } from "../simd/arrays";
import { Frame, FRAME_LENGTH, Group, Want, programOf, Run, Sweep } from "./records";

/** The group that the job's stage is running. */
@inline export function groupOf(job: Job): Group { return load<Group>(job.saved.address(0)); }
@inline export function setGroup(job: Job, group: Group): void { store<Group>(job.saved.address(0), group); }

/** This thread's frame, made ready for the job's task. */
@inline export function frameOf(job: Job, want: Want): Frame {
  const program = programOf(job);
  const frame = changetype<Frame>(job.scratch);
  frame.x = frame.wholeX = job.task.x;
  frame.v = frame.wholeV = job.task.v;
  frame.out = job.task.out;
  frame.sums = program.sums;
  frame.sumTangents = program.sumTangents;
  frame.sumShares = want == Want.Product ? program.adjointTangents : program.adjoints;
  frame.adjoints = program.adjoints;
  frame.adjointTangents = program.adjointTangents;
  frame.tables = changetype<Vector>(program);
  frame.buffer = job.scratch.from(FRAME_LENGTH);
  frame.totals = job.totals;
  return frame;
}

/** Mirrored by src/core/formula/load/waves.ts. */
@inline function termsBefore(sweep: Sweep, variable: i32, n: i32): i32 {
  return <i32>(<f64>variable / <f64>n * <f64>sweep.terms);
}

@inline function runWith(sweep: Sweep, term: i32): Run {
  let low = 0;
  let high = sweep.runCount - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sweep.run(middle).firstTerm <= term) low = middle;
    else high = middle - 1;
  }
  return sweep.run(low);
}

/** Calls Action.on for each piece of a run in the tile, and returns the sum of what that returns. */
@inline export function eachPiece<Action>(job: Job, frame: Frame, want: Want, from: i32, to: i32): f64 {
  const group = groupOf(job);
  let total: f64 = 0;
  let error: f64 = 0;
  for (let s = 0; s < group.sweepCount; s++) {
    const sweep = group.sweep(s);
    const end = termsBefore(sweep, to, job.n);
    let term = termsBefore(sweep, from, job.n);
    for (let run = runWith(sweep, term); term < end; run = sweep.after(run)) {
      const last = min(run.count, end - run.firstTerm);
      const part = changetype<Action>(0).on(frame, sweep, want, run, term - run.firstTerm, last);
      const sum = total + part;
      error += roundingError(total, part, sum);
      total = sum;
      term = run.firstTerm + last;
    }
  }
  return corrected(total, error);
}
