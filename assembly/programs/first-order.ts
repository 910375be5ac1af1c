// Value, gradient and product of a program: forward through its inner sums, over the terms of f, and back again.
import { Job, Stage, TILE } from "../core/job";
import { Op } from "../core/operations";
import { runStage } from "../core/stages";
import { Vector } from "../simd/arrays";
import { addTransposedProduct, multiplyByMatrix } from "./matrix-sum";
import { addMemoStage } from "./memos";
import { Frame, Group, HUBS, Want, programOf, Run, Sweep } from "./records";
import { largestTerm, runTerms } from "./terms";
import { eachPiece, frameOf, groupOf, setGroup } from "./tiles";

/** The job's stages. Each runs once for every group that it applies to. */
export const enum Phase { Clear, Forward, Objective, Backward, Memos }

class AddToSum {
  @inline on(frame: Frame, sweep: Sweep, want: Want, run: Run, from: i32, to: i32): f64 {
    frame.tangent = 0;
    const value = runTerms(frame, sweep, want, run, from, to);
    const isHub = sweep.slot(sweep.slotCount).hub >= 0;
    (isHub ? frame.totals : frame.sums.from(sweep.target(run))).add(0, value);
    if (want == Want.Tangent) {
      (isHub ? frame.totals.from(1) : frame.sumTangents.from(sweep.target(run))).add(0, frame.tangent);
    }
    return 0;
  }
}

class RaiseMaximum {
  @inline on(frame: Frame, sweep: Sweep, _want: Want, run: Run, from: i32, to: i32): f64 {
    const target = sweep.target(run);
    frame.sums[target] = max(frame.sums[target], largestTerm(frame, sweep, run, from, to));
    return 0;
  }
}

export class AddToObjective {
  @inline on(frame: Frame, sweep: Sweep, want: Want, run: Run, from: i32, to: i32): f64 {
    return runTerms(frame, sweep, want, run, from, to);
  }
}

class ChainRule {
  @inline on(frame: Frame, sweep: Sweep, want: Want, run: Run, from: i32, to: i32): f64 {
    frame.weight = frame.adjoints[sweep.target(run)];
    frame.weightTangent = want == Want.Product ? frame.adjointTangents[sweep.target(run)] : 0;
    // A sum in a branch that was not taken may have NaN for its derivatives.
    if (frame.weight != 0 || frame.weightTangent != 0) runTerms(frame, sweep, want, run, from, to);
    return 0;
  }
}

function forward(job: Job, _x: Vector, _v: Vector, _out: Vector, from: i32, to: i32): f64 {
  const want = job.task.op == Op.Product ? Want.Tangent : Want.Value;
  if (groupOf(job).maximumCount) return eachPiece<RaiseMaximum>(job, frameOf(job, want), want, from, to);
  return eachPiece<AddToSum>(job, frameOf(job, want), want, from, to);
}

function finishSum(job: Job, op: Op, _out: Vector): f64 {
  const program = programOf(job);
  const sweep = groupOf(job).sweep(0);
  if (sweep.slot(sweep.slotCount).hub < 0) return 0;
  program.sums[sweep.target(sweep.runs)] = job.totals[0];
  if (op == Op.Product) program.sumTangents[sweep.target(sweep.runs)] = job.totals[1];
  return 0;
}

@inline export function wantOf(op: Op): Want {
  if (op == Op.Value) return Want.Value;
  return op == Op.Gradient ? Want.Gradient : Want.Product;
}

function objective(job: Job, _x: Vector, _v: Vector, _out: Vector, from: i32, to: i32): f64 {
  const want = wantOf(job.task.op);
  return eachPiece<AddToObjective>(job, frameOf(job, want), want, from, to);
}

function backward(job: Job, _x: Vector, _v: Vector, _out: Vector, from: i32, to: i32): f64 {
  const want = wantOf(job.task.op);
  return eachPiece<ChainRule>(job, frameOf(job, want), want, from, to);
}

/** The totals have the hubs' shares, and for a product then their adjoints. */
export function addHubShares(job: Job, op: Op, out: Vector): f64 {
  const program = programOf(job);
  const group = groupOf(job);
  if (op == Op.Value) return 0;
  for (let hub = 0; hub < group.hubCount; hub++) {
    const row = group.hubs[hub];
    if (row < job.n) out.add(row, job.totals[hub]);
    else program.adjoints.add(row - job.n, job.totals[op == Op.Product ? HUBS + hub : hub]);
    if (row >= job.n && op == Op.Product) program.adjointTangents.add(row - job.n, job.totals[hub]);
  }
  return 0;
}

function clear(_job: Job, _x: Vector, _v: Vector, out: Vector, from: i32, to: i32): f64 {
  out.clear(from, to);
  return 0;
}

export function addFirstOrderStages(job: Job): void {
  const clearing = job.addStage(false, true);
  clearing.use(Op.Gradient, clear);
  clearing.product = clearing.diagonal = clearing.gradient;
  clearing.tile = job.chunk;

  const sums = job.addStage(false);
  sums.use(Op.Value, forward);
  sums.gradient = sums.product = sums.value;
  sums.onFinish(finishSum);

  const terms = job.addStage(true);
  terms.use(Op.Value, objective);
  terms.gradient = terms.product = terms.value;
  terms.onFinish(addHubShares);
  terms.tile = TILE;

  const chainRule = job.addStage(false);
  chainRule.use(Op.Gradient, backward);
  chainRule.product = chainRule.gradient;
  chainRule.onFinish(addHubShares);

  addMemoStage(job);
}

export function runGroup(job: Job, stage: Stage, group: Group, mayShare: bool = true): f64 {
  setGroup(job, group);
  stage.order = group.order;
  stage.waveEnds = group.waveEnds;
  stage.splits = mayShare && group.waveEnds != null;
  return runStage(job, stage);
}

function clearSums(job: Job, op: Op): void {
  const program = programOf(job);
  program.sums.clear(0, program.sumCount);
  for (let g = 0; g < program.groupCount; g++) {
    const group = program.group(g);
    for (let m = 0; m < group.maximumCount; m++) program.sums[group.firstMaximum + m] = -Infinity;
  }
  if (op != Op.Value) program.adjoints.clear(0, program.sumCount);
  if (op != Op.Product) return;
  program.sumTangents.clear(0, program.sumCount);
  program.adjointTangents.clear(0, program.sumCount);
}

@inline function goForward(job: Job, group: Group): void {
  if (group.isMatrix) multiplyByMatrix(job, group.sweep(0));
  else runGroup(job, job.stage(Phase.Forward), group);
}

@inline function goBackward(job: Job, group: Group): void {
  if (!group.isMatrix) runGroup(job, job.stage(Phase.Backward), group);
  else if (job.task.op != Op.Value) addTransposedProduct(job, group.sweep(0));
}

/** Gives the inner sums their values, and for a product their tangents. */
@inline export function runForward(job: Job): void {
  const program = programOf(job);
  if (program.hasMemos) runStage(job, job.stage(Phase.Memos));
  if (program.sumCount) clearSums(job, job.task.op);
  if (program.isLinear && job.task.op == Op.Gradient) return;
  for (let g = 0; g < program.groupCount - 1; g++) goForward(job, program.group(g));
}

/** Passes the adjoints of the inner sums on to the output. */
@inline export function runBackward(job: Job): void {
  const program = programOf(job);
  for (let g = program.groupCount - 2; g >= 0; g--) goBackward(job, program.group(g));
}

/** Does the job's task. */
export function runFirstOrder(job: Job): f64 {
  const program = programOf(job);
  runForward(job);
  runStage(job, job.stage(Phase.Clear));
  const value = runGroup(job, job.stage(Phase.Objective), program.group(program.groupCount - 1));
  runBackward(job);
  return value;
}
