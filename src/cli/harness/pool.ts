// Decides which process does each run. By default it is a fresh one, so that nothing a solver does can reach another run.
import { availableParallelism } from 'node:os';
import type { Ending } from '../../benchmark/run/run.js';
import type { Outcome, Run } from '../../benchmark/run/types.js';
import type { Assignment, Sharing, Task } from './messages.js';
import { SharedSolutions } from './shared-solutions.js';
import { ProcessGroups } from './system/process-groups.js';
import { variablesToWithhold, WorkerProcess, type OnOutput } from './worker-process.js';

export interface PoolSettings {
  jobs: number;
  /** For the evaluations of each run. */
  threads: number;
  /** Keep a process for its solver's next run, until it misbehaves. */
  reuse?: boolean;
  onOutput?: OnOutput;
}

const MISBEHAVIOUR: readonly Outcome[] = ['time-limit', 'invalid-result', 'error', 'crashed'];

export class Pool {
  private readonly settings: PoolSettings;
  private readonly withheld: Assignment['withheld'];
  private readonly groups = new ProcessGroups();
  private readonly workers = new Set<WorkerProcess>();
  /** Started ahead, and never used. */
  private readonly spares: WorkerProcess[] = [];
  /** Kept for the next run of the same solver. */
  private readonly idle = new Set<WorkerProcess>();
  private isClosed = false;

  constructor(settings: PoolSettings, withheld: Assignment['withheld']) {
    this.withheld = withheld;
    this.settings = settings;
  }

  async run(task: Task, sharing: Sharing = {}): Promise<Ending> {
    const used = [...this.idle].find((worker) => worker.task?.name === task.name);
    if (used) {
      this.idle.delete(used);
      const ending = await this.runIn(used, task, sharing);
      const { run } = ending;
      // The fault may lie with what an earlier run left behind, so only a fresh process can convict the solver.
      if (!MISBEHAVIOUR.includes(run.outcome) || this.isClosed)
        return { ...ending, run: { ...run, reusedProcess: true } };
    }
    return this.runIn(this.spares.shift() ?? this.start(), task, sharing);
  }

  /** The next runs get fresh processes. */
  async dropUsed(): Promise<void> {
    const used = [...this.idle];
    this.idle.clear();
    await Promise.all(used.map((worker) => this.drop(worker)));
  }

  /** Only on cores that no run has, or starting would disturb the times of the runs. */
  startAhead(runsLeft: number): void {
    const { jobs, threads, reuse } = this.settings;
    const wanted = reuse ? 0 : Math.min(availableParallelism() - jobs * threads, jobs, runsLeft);
    while (this.spares.length < wanted) this.spares.push(this.start());
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.workers].map((worker) => worker.stop()));
    await this.groups.close();
  }

  private start(): WorkerProcess {
    const worker = new WorkerProcess(this.groups, this.withheld, this.settings.onOutput);
    this.workers.add(worker);
    return worker;
  }

  private async runIn(worker: WorkerProcess, task: Task, sharing: Sharing): Promise<Ending> {
    const { reuse = false } = this.settings;
    const { run, point, isSilent, isTidy } = await worker.run(task, reuse, sharing);
    const hasBehaved = isTidy && !MISBEHAVIOUR.includes(run.outcome);
    if (reuse && hasBehaved) this.idle.add(worker);
    else await this.drop(worker);
    return { run, point, isSilent };
  }

  private drop(worker: WorkerProcess): Promise<void> {
    this.workers.delete(worker);
    return worker.stop();
  }
}

/** Runs the tasks, `jobs` at a time, and reports each as it ends. An error stops all, and leaves no process. */
export async function runTasks(
  tasks: readonly Task[],
  settings: PoolSettings,
  onRun: (run: Run) => void,
): Promise<void> {
  if (tasks.length === 0) return;
  const pool = new Pool(settings, variablesToWithhold(tasks));
  const solutions = new SharedSolutions(tasks);
  const queue = tasks.entries();
  let stopped = false;
  const lane = async (): Promise<void> => {
    for (const [k, task] of queue) {
      const ending = await solutions.during(task, async (sharing) => {
        // The pool may have been closed while this run was waiting.
        if (stopped) return undefined;
        const running = pool.run(task, sharing);
        pool.startAhead(tasks.length - k - 1);
        return running;
      });
      // A run that was killed along with the rest says nothing about its solver.
      if (stopped) return;
      onRun(ending!.run);
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.min(settings.jobs, tasks.length) }, lane));
  } finally {
    stopped = true;
    await pool.close();
  }
}
