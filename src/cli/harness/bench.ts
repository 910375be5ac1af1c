import type { Run } from '../../benchmark/run-types.js';
import { emptyRun } from '../../benchmark/run.js';
import type { ExpandedSuite } from '../../benchmark/suite-types.js';
import { canonical } from '../../benchmark/identity.js';
import { openRunLog } from '../../io/runs-file.js';
import type { Task } from './messages.js';
import { runTasks } from './pool.js';
import type { SolverChoice } from './solver-choice.js';

export interface BenchPlan {
  suite: ExpandedSuite;
  solvers: SolverChoice[];
  /** Shard k of `count`, from 1, has every count-th problem, with all solvers. */
  shard: { k: number; count: number };
  out: string;
  jobs: number;
  /** Called first with the runs found in the file, then after each new one. */
  onProgress(done: number, total: number): void;
}

/** A run under another budget or other tolerances is another run. */
const identity = ({ solver, spec, budget, tolerances }: Run): string =>
  canonical([solver, spec, budget, tolerances]);

/** Does the runs that the result file lacks, and returns all of the plan's runs. */
export async function bench({
  suite: { specs, budget, tolerances },
  solvers,
  shard,
  out,
  jobs,
  onProgress,
}: BenchPlan): Promise<{ runs: Run[]; resumed: number }> {
  const tasks = specs
    .filter((_, index) => index % shard.count === shard.k - 1)
    .flatMap((spec) => solvers.map((solver): Task => ({ solver, spec, budget, tolerances })));
  const log = openRunLog(out);
  const earlier = new Map(log.earlier.map((run) => [identity(run), run]));
  const found = tasks.map((task) => earlier.get(identity(emptyRun(task.solver.name, task.spec, task))));
  const runs = found.filter((run) => run !== undefined);
  const resumed = runs.length;
  try {
    onProgress(runs.length, tasks.length);
    await runTasks(
      tasks.filter((_, k) => !found[k]),
      jobs,
      (run) => {
        log.append(run);
        onProgress(runs.push(run), tasks.length);
      },
    );
  } finally {
    log.close();
  }
  return { runs, resumed };
}
