// Gives every run a fresh process, so that nothing a solver does can reach another run.
import { fork, spawnSync, type ChildProcess } from 'node:child_process';
import type { Run } from '../../benchmark/run-types.js';
import { emptyRun } from '../../benchmark/run.js';
import { BoxgenError } from '../../core/support/errors.js';
import { nodeFlagsNeeded } from './address-space.js';
import type { Task, WorkerMessage } from './messages.js';
import { packageFile } from './package-files.js';

/** Beyond the time budget: for importing a solver, and for judging its answer. */
const GRACE_SECONDS = { loading: 5, solving: 1 };
const GRACE_SECONDS_PER_VARIABLE = 1e-6;
const STDERR_KEPT = 2000;
/** How long a dead process's last words may take to arrive. */
const STDERR_WAIT_MS = 50;

function killGroup({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (process.platform === 'win32')
      spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // The group has gone already.
  }
}

/** Node ends the report of an uncaught error with a stack and its version; the line with the error says most. */
function lastWords(stderr: string): string {
  const lines = stderr
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  return (lines.findLast((line) => /^\w*(error|exception)\b|^fatal/i.test(line)) ?? lines.at(-1) ?? '').slice(
    0,
    500,
  );
}

function runInProcess(task: Task, live: Set<ChildProcess>): Promise<Run> {
  const empty = emptyRun(task.solver.name, task.spec, task);
  const child = fork(packageFile('dist/worker.js'), [String(process.pid)], {
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    serialization: 'advanced',
    execArgv: nodeFlagsNeeded(),
    windowsHide: true,
  } as Parameters<typeof fork>[2]);
  let stderr = '';
  let timer: ReturnType<typeof setTimeout> | undefined;
  live.add(child);

  return new Promise<Run>((resolve, reject) => {
    child.stderr!.on('data', (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-STDERR_KEPT)));
    child.on('error', (error) =>
      reject(new BoxgenError('unsupported', `A worker process could not be started: ${error.message}`)),
    );
    child.on('exit', (status, signal) =>
      setTimeout(() => {
        resolve({
          ...empty,
          message:
            `The solver's process ended with ${signal ?? `status ${status}`}. ${lastWords(stderr)}`.trim(),
        });
      }, STDERR_WAIT_MS).unref(),
    );
    child.on('message', (message: WorkerMessage | null) => {
      if (message?.boxgen === 'finished') resolve(message.run);
      if (message?.boxgen === 'refused') reject(new BoxgenError('invalid-spec', message.message));
      if (message?.boxgen !== 'loading' && message?.boxgen !== 'solving') return;
      const stage = message.boxgen;
      const seconds = empty.budget.seconds + GRACE_SECONDS[stage] + GRACE_SECONDS_PER_VARIABLE * task.spec.n;
      clearTimeout(timer);
      timer = setTimeout(
        () => resolve({ ...empty, outcome: 'time-limit', message: `The solver was killed while ${stage}.` }),
        1000 * seconds,
      );
    });
    // Keeps the pool alive until the run is settled.
    timer = setInterval(() => undefined, 1000);
    child.send(task, () => undefined);
  }).finally(() => {
    clearTimeout(timer);
    killGroup(child);
    child.stderr!.destroy();
    live.delete(child);
  });
}

/** Runs the tasks, `jobs` at a time, and reports each as it ends. An error stops all, and leaves no process. */
export async function runTasks(
  tasks: readonly Task[],
  jobs: number,
  onRun: (run: Run) => void,
): Promise<void> {
  const live = new Set<ChildProcess>();
  const queue = tasks.values();
  const killAll = (): void => live.forEach(killGroup);
  let stopped = false;
  const lane = async (): Promise<void> => {
    for (const task of queue) {
      const run = await runInProcess(task, live);
      // A run that was killed along with the rest says nothing about its solver.
      if (stopped) return;
      onRun(run);
    }
  };
  process.on('exit', killAll);
  try {
    await Promise.all(Array.from({ length: Math.min(jobs, tasks.length) }, lane));
  } finally {
    stopped = true;
    killAll();
    process.off('exit', killAll);
  }
}
