import type { Run } from '../../benchmark/run/types.js';
import type { ExpandedSuite } from '../../benchmark/suites/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { briefRun } from '../../io/runs/brief-run.js';
import { openRunLog } from '../../io/runs/runs-file.js';
import type { Task } from './messages.js';
import { runTasks, type PoolSettings } from './pool.js';
import { resume } from './resume.js';
import type { SolverChoice } from './solver-choice.js';
import { threadSettings } from './system/threads.js';

export interface BenchPlan extends PoolSettings {
  suite: ExpandedSuite;
  solvers: SolverChoice[];
  /** Shard k of `count`, from 1, has every count-th problem, with all solvers. */
  shard: { k: number; count: number };
  out: string;
  /** Do every run, whatever the file has. */
  fresh?: boolean;
  /** Called first with the runs found in the file, then after each new one. */
  onProgress(done: number, total: number): void;
  onNote(text: string): void;
}

export const inShard = <Item>(items: Item[], { k, count }: BenchPlan['shard']): Item[] =>
  items.filter((_, index) => index % count === k - 1);

function tasksOf({ suite: { specs, budget, tolerances }, solvers, shard, threads }: BenchPlan): Task[] {
  return inShard(specs, shard).flatMap((spec) =>
    solvers.map(({ name, source, options }) => ({
      name,
      source,
      options,
      spec,
      budget,
      tolerances,
      threads,
    })),
  );
}

/** Each process loads the solver anew, so after an edit its runs would be stored under the wrong version. */
function checkUnchanged({ name, version }: SolverChoice, warn: (text: string) => void): void {
  for (const { path, isProgram, isSure } of version.newChanges()) {
    const change = `${path} has changed while ${name} was running.`;
    if (isProgram && isSure)
      throw new BoxgenError('invalid-file', `${change} The same command runs the new version.`);
    // A command may name its own output.
    warn(`${change} It is part of the solver's version, so the same command will do these runs again.`);
  }
}

/** What a run says of its solver. */
const recordOf = ({ version, software, argument, source }: SolverChoice): Partial<Run> => ({
  solverVersion: version.hash,
  ...(software !== undefined && { solverSoftware: software }),
  solverArgument: argument,
  ...(source.kind === 'command' && { piped: true }),
});

/** Does the runs that the result file lacks, and returns all of the plan's runs, with traces in place of histories. */
export async function bench(plan: BenchPlan): Promise<{ runs: Run[]; resumed: number }> {
  const tasks = tasksOf(plan);
  const threads = threadSettings();
  const said = new Set<string>();
  const sayOnce = (text: string): void => {
    if (!said.has(text)) plan.onNote(text);
    said.add(text);
  };

  const log = openRunLog(plan.out);
  try {
    const { found, restated, notes } = resume(plan.solvers, tasks, plan.fresh ? [] : log.earlier);
    const runs = [...found.values()];
    const missing = tasks.filter((task) => !found.has(task));
    for (const text of notes) plan.onNote(text);
    log.restate(restated);
    plan.onProgress(runs.length, tasks.length);

    await runTasks(missing, plan, (bare) => {
      const solver = plan.solvers.find(({ name }) => name === bare.solver)!;
      checkUnchanged(solver, sayOnce);
      const run = { ...bare, ...recordOf(solver), threads };
      log.append(run);
      plan.onProgress(runs.push(briefRun(run)), tasks.length);
    });
    return { runs, resumed: found.size };
  } finally {
    log.close();
  }
}
