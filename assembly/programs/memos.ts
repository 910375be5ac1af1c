// Fills in the sweeps' memos: costly functions of single variables, which many terms then read.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { Vector } from "../simd/arrays";
import { Want, programOf } from "./records";
import { frameOf } from "./tiles";

function fillMemos(job: Job, _x: Vector, _v: Vector, _out: Vector, from: i32, to: i32): f64 {
  const program = programOf(job);
  const frame = frameOf(job, Want.Memo);
  for (let g = 0; g < program.groupCount; g++) {
    for (let s = 0; s < program.group(g).sweepCount; s++) {
      const sweep = program.group(g).sweep(s);
      if (sweep.memo) call_indirect<f64>(sweep.kernels + Want.Memo, frame, sweep.runs, sweep, from, to - from);
    }
  }
  return 0;
}

export function addMemoStage(job: Job): void {
  const stage = job.addStage(false, true);
  stage.use(Op.Value, fillMemos);
  stage.gradient = stage.product = stage.diagonal = stage.hessian = stage.value;
}
