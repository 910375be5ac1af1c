// The pool's side of one worker: gives it a task, listens, and holds it to its time.
import { fork, type ChildProcess } from 'node:child_process';
import type { Readable } from 'node:stream';
import { emptyRun, type Ending } from '../../benchmark/run/run.js';
import type { Run } from '../../benchmark/run/types.js';
import { BoxgenError, fieldError } from '../../core/support/errors.js';
import { show } from '../../core/support/wording.js';
import type { Assignment, Sharing, Task, WorkerMessage } from './messages.js';
import { nodeFlagsNeeded } from './system/address-space.js';
import { packageFile } from './system/package-files.js';
import type { ProcessGroups, WorkerState } from './system/process-groups.js';
import { threadSettings } from './system/threads.js';
import { waitAtMost } from './system/waiting.js';

/** Beyond the time budget: for importing a solver, and for judging its answer. */
const GRACE_SECONDS = { loading: 5, solving: 1 };
const GRACE_SECONDS_PER_VARIABLE = 1e-6;
const STDERR_KEPT = 4000;
/** How long a dead process's last words may take to arrive, if a child of its own holds the pipe open. */
const OUTPUT_WAIT_MS = 200;
/** Output without line breaks is passed on in pieces of about this length. */
const LONGEST_LINE = 10_000;

export type OnOutput = (solver: string, line: string) => void;

export interface Result extends Ending {
  /** Whether the process is alive, with nothing of the run still going on in it. */
  isTidy: boolean;
}

/** Node ends the report of an uncaught error with a stack and its version; the line with the error says most. */
function lastWords(stderr: string): string {
  const lines = stderr
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const error = lines.findLast((line) => /^\w*(error|exception)\b|^fatal/i.test(line));
  return (error ?? lines.at(-1) ?? '').slice(0, 500);
}

function onLines(stream: Readable, onLine: (line: string) => void): void {
  let unfinished = '';
  stream.on('data', (text: string) => {
    const lines = (unfinished + text).split(/\r?\n/);
    unfinished = lines.at(-1)!.length > LONGEST_LINE ? '' : lines.pop()!;
    for (const line of lines) onLine(line);
  });
  stream.on('close', () => unfinished && onLine(unfinished));
}

const notLoaded = ({ name }: Task, cause: string): BoxgenError =>
  fieldError('--solver', `${show(name)} did not load. ${cause}`, 'invalid-argument');

/**
 * Node parses all its certificates at every start if given extra ones, which takes longer than a small run.
 * Only a user's module could have a use for them within the worker.
 */
export function variablesToWithhold(tasks: readonly Pick<Task, 'source'>[]): Assignment['withheld'] {
  const { NODE_EXTRA_CA_CERTS } = process.env;
  const hasModule = tasks.some(({ source }) => source.kind === 'module');
  return NODE_EXTRA_CA_CERTS && !hasModule ? { NODE_EXTRA_CA_CERTS } : {};
}

export class WorkerProcess {
  /** The latest task that it was given. */
  task: Task | undefined;

  private readonly groups: ProcessGroups;
  private readonly child: ChildProcess;
  private readonly isHeard: boolean;
  private readonly withheld: Assignment['withheld'];
  private readonly closed: Promise<unknown>;
  private state: WorkerState = 'idle';
  private stderr = '';
  private ending: string | Error | undefined;
  private onEnd: (() => void) | undefined;

  /** @param onOutput is given what the solver prints, which is otherwise discarded */
  constructor(groups: ProcessGroups, withheld: Assignment['withheld'], onOutput?: OnOutput) {
    const env = { ...process.env, ...threadSettings() };
    for (const name of Object.keys(withheld)) delete env[name];

    this.withheld = withheld;
    this.groups = groups;
    this.isHeard = onOutput !== undefined;
    this.child = fork(packageFile('dist/worker.js'), [], {
      detached: true,
      stdio: ['ignore', onOutput ? 'pipe' : 'ignore', 'pipe', 'ipc'],
      serialization: 'advanced',
      execArgv: nodeFlagsNeeded(),
      env,
      windowsHide: true,
    } as Parameters<typeof fork>[2]);
    if (this.child.pid !== undefined) groups.add(this.child.pid);

    for (const stream of this.streams) {
      stream.setEncoding('utf8');
      if (onOutput) onLines(stream, (line) => onOutput(this.task?.name ?? 'worker', line));
    }
    this.child.stderr?.on('data', (text: string) => (this.stderr = (this.stderr + text).slice(-STDERR_KEPT)));

    const end = (ending: string | Error): void => {
      this.ending = ending;
      this.onEnd?.();
    };
    this.closed = new Promise((resolve) => this.child.on('close', resolve));
    this.child.on('error', end);
    this.child.on('exit', (status, signal) => {
      this.state = 'ended';
      void this.kill();
      void waitAtMost(OUTPUT_WAIT_MS, this.closed).then(() => end(signal ?? `status ${status}`));
    });
  }

  /** Rejects if the problem cannot be made or the solver cannot be loaded, since neither is a result. */
  run(task: Task, mayBeReused: boolean, { found, onFound }: Sharing): Promise<Result> {
    const empty = emptyRun(task.name, task.spec, task);
    const isUsed = this.task !== undefined;
    let stage: keyof typeof GRACE_SECONDS | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    this.task = task;
    if (this.state === 'idle') this.state = 'busy';
    this.stderr = '';

    return new Promise<Result>((resolve, reject) => {
      const lose = (fields: Partial<Run>, causeIfLoading: string): void => {
        // A used process has loaded the solver before, so an earlier run must have brought it down.
        if (stage === 'loading' && !isUsed) reject(notLoaded(task, causeIfLoading));
        else
          resolve({ run: { ...empty, ...fields }, isSilent: fields.outcome === 'time-limit', isTidy: false });
      };

      const finish = (result: Result): void => {
        // A program that is out of time is still at work, though its worker has given up on it.
        if (this.state === 'busy' && result.run.outcome !== 'time-limit') this.state = 'idle';
        resolve(result);
      };

      const enter = (next: keyof typeof GRACE_SECONDS): void => {
        const seconds = empty.budget.seconds + GRACE_SECONDS[next] + GRACE_SECONDS_PER_VARIABLE * task.spec.n;
        const overdue = { outcome: 'time-limit', message: `The solver was killed while ${next}.` } as const;
        const advice = `It was not ready after ${Math.round(seconds)} seconds. If it is just slow to start, raise --time-limit.`;
        stage = next;
        clearTimeout(timer);
        timer = setTimeout(() => lose(overdue, advice), 1000 * seconds);
      };

      this.onEnd = (): void => {
        if (this.ending instanceof Error)
          return reject(
            new BoxgenError('unsupported', `A worker process could not be started: ${this.ending.message}`),
          );
        const ended = `The solver's process ended with ${this.ending}.`;
        const stack = this.stderr.trim();
        const message = `${ended} ${lastWords(stack)}`.trim();
        lose({ message, ...(stack && { stack }) }, `${ended}\n${stack}`.trim());
      };
      if (this.ending !== undefined) return this.onEnd();

      this.child.on('message', (message: WorkerMessage | null) => {
        if (message?.boxgen === 'loading' || message?.boxgen === 'solving') enter(message.boxgen);
        if (message?.boxgen === 'loading') onFound?.(message.found);
        if (message?.boxgen === 'finished') finish(message);
        if (message?.boxgen === 'refused') reject(new BoxgenError('invalid-spec', message.message));
        if (message?.boxgen === 'unloadable' && isUsed) lose({ message: message.message }, message.message);
        else if (message?.boxgen === 'unloadable') reject(notLoaded(task, message.message));
      });
      const assignment: Assignment = {
        task,
        found,
        wantsFound: onFound !== undefined,
        isHeard: this.isHeard,
        mayBeReused,
        withheld: this.withheld,
      };
      this.child.send?.(assignment, () => undefined);
    }).finally(() => {
      clearTimeout(timer);
      this.child.removeAllListeners('message');
      this.onEnd = undefined;
    });
  }

  /** Ends the process and all that it has started. */
  async stop(): Promise<void> {
    await this.kill();
    if (this.isHeard) await waitAtMost(OUTPUT_WAIT_MS, this.closed);
    for (const stream of this.streams) stream.destroy();
  }

  private get streams(): Readable[] {
    return [this.child.stdout, this.child.stderr].filter((stream): stream is Readable => Boolean(stream));
  }

  private async kill(): Promise<void> {
    if (this.child.pid !== undefined) await this.groups.kill(this.child.pid, this.state);
  }
}
