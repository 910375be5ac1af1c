// A dense Hessian, a row from each product. With products in O(n) that is O(1) for each entry.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { runStages } from "../core/stages";
import { Vector } from "../simd/arrays";
import { bandPattern } from "./entries";

export function assembleByProducts(job: Job): void {
  job.hessianEntries = job.patternEntries = <f64>job.n * (job.n + 1) / 2;
  job.hessianRuns = 0;
  job.storesRows = false;
  job.buildPattern = (job: Job): void => { bandPattern(job, job.n); };
  job.assemble = assemble;
}

function assemble(job: Job, x: Vector, values: Vector): void {
  const unit = job.spare;
  const product = job.otherSpare;
  unit.clear(0, job.n);
  for (let row = 0; row < job.n; row++) {
    unit[row] = 1;
    runStages(job, Op.Product, x, unit, product);
    unit[row] = 0;
    memory.copy(values.address(job.rowStart[row]), product.address(0), <usize>(row + 1) << 3);
  }
}
