// Value, gradient and product of a program: forward through its inner sums, over the terms of f, and back again.
import { corrected, roundingError } from "../core/stages";
import { Vector } from "../simd/arrays";
import { Pass, Program, Sweep } from "./records";
import { runTerms } from "./terms";

/** Computes the inner sums, for a product with their changes along v, and clears all that `pass` adds to. */
export function forward(program: Program, pass: Pass, n: i32, x: Vector, v: Vector, out: Vector): void {
  const sumCount = program.sumCount;
  program.x = x;
  program.v = v;
  program.out = out;
  program.sumShares = pass == Pass.Product ? program.adjointTangents : program.adjoints;
  if (pass != Pass.Value) out.clear(0, n);
  if (sumCount == 0) return;

  program.sums.clear(0, sumCount);
  if (pass != Pass.Value) program.adjoints.clear(0, sumCount);
  if (pass == Pass.Product) {
    program.sumTangents.clear(0, sumCount);
    program.adjointTangents.clear(0, sumCount);
  }
  const inner = pass == Pass.Product ? Pass.Tangent : Pass.Value;
  for (let s = 0; s < program.innerSweeps; s++) {
    const sweep = program.sweep(s);
    for (let run = sweep.runs; run != sweep.runsEnd; run = sweep.after(run)) {
      program.tangent = 0;
      program.sums.add(sweep.target(run), runTerms(program, sweep, inner, run, 0, run.count));
      if (pass == Pass.Product) program.sumTangents.add(sweep.target(run), program.tangent);
    }
  }
}

/** Goes on with a sweep until `goal` of its terms are done. */
@inline function advance(program: Program, sweep: Sweep, pass: Pass, goal: i32): f64 {
  let total: f64 = 0;
  let error: f64 = 0;
  while (sweep.termsDone < goal) {
    const run = sweep.run;
    const from = sweep.doneInRun;
    const to = min(run.count, from + (goal - sweep.termsDone));
    const part = runTerms(program, sweep, pass, run, from, to);
    const sum = total + part;
    error += roundingError(total, part, sum);
    total = sum;
    sweep.termsDone += to - from;
    sweep.doneInRun = to == run.count ? 0 : to;
    if (to == run.count) sweep.run = sweep.after(run);
  }
  return corrected(total, error);
}

/**
 * The terms of f that go with the variables [from, to): the same share of every sweep. Any order would be right, but
 * in this one sums that walk through x side by side find it in the cache, and so do the h-terms.
 */
export function sweepTile(program: Program, pass: Pass, n: i32, from: i32, to: i32): f64 {
  const share = <f64>to / <f64>n;
  let total: f64 = 0;
  for (let s = program.innerSweeps; s < program.sweepCount; s++) {
    const sweep = program.sweep(s);
    if (from == 0) {
      sweep.termsDone = sweep.doneInRun = 0;
      sweep.run = sweep.runs;
    }
    total += advance(program, sweep, pass, <i32>(share * sweep.terms));
  }
  return total;
}

/** The chain rule through the inner sums. */
export function backward(program: Program, pass: Pass): void {
  for (let s = program.innerSweeps - 1; s >= 0; s--) {
    const sweep = program.sweep(s);
    for (let run = sweep.runs; run != sweep.runsEnd; run = sweep.after(run)) {
      program.weight = program.adjoints[sweep.target(run)];
      program.weightTangent = pass == Pass.Product ? program.adjointTangents[sweep.target(run)] : 0;
      // A sum in a branch that was not taken may have NaN for its derivatives.
      if (program.weight != 0 || program.weightTangent != 0) runTerms(program, sweep, pass, run, 0, run.count);
    }
  }
}
