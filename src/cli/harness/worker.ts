// The process of one run. It leads a process group, which the pool kills as a whole when the run is over.
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { emptyRun, messageOf, runSolver } from '../../benchmark/run.js';
import { generate } from '../../core/problem/generate.js';
import type { Problem } from '../../core/problem/types.js';
import { projectedNewtonCg } from '../../benchmark/solvers/newton-cg.js';
import { spg } from '../../benchmark/solvers/spg.js';
import type { Solver } from '../../benchmark/solvers/types.js';
import { commandSolver } from './adapters/command.js';
import { nloptSolver } from './adapters/nlopt.js';
import type { Task, WorkerMessage } from './messages.js';
import type { SolverSource } from './solver-choice.js';

/** If the pool is killed outright, a solver in an endless loop would live on. A thread of its own notices. */
const WATCHDOG = `
  const { workerData: pool } = require('node:worker_threads');
  const windows = process.platform === 'win32';
  const alive = () => { try { return windows ? process.kill(pool, 0) : process.ppid === pool; } catch { return false; } };
  setInterval(() => alive() || process.kill(windows ? process.pid : -process.pid, 'SIGKILL'), 100);`;

const post = process.send!.bind(process);
const tell = (message: WorkerMessage): Promise<unknown> =>
  new Promise((resolve) => post(message, undefined, undefined, resolve));

async function moduleSolver(path: string): Promise<Solver> {
  const exported = (await import(pathToFileURL(path).href)) as Record<string, unknown>;
  const functions = Object.values(exported).filter((value) => typeof value === 'function');
  const solver = [exported.default, exported.solve, functions.length === 1 && functions[0]].find(
    (value) => typeof value === 'function',
  );
  if (!solver) throw new Error('The module must export its solver as the default, or as "solve".');
  return solver as Solver;
}

function load(source: SolverSource): Solver | Promise<Solver> {
  switch (source.kind) {
    case 'reference':
      return source.id === 'spg' ? spg : projectedNewtonCg;
    case 'module':
      return moduleSolver(source.path);
    case 'nlopt':
      return nloptSolver(source.algorithm);
    case 'command':
      return commandSolver(source.command, source.args);
  }
}

async function work({ solver: { name, source }, spec, ...options }: Task): Promise<WorkerMessage> {
  let problem: Problem;
  let solver: Solver;
  try {
    problem = generate(spec);
  } catch (error) {
    return {
      boxgen: 'refused',
      message: `${messageOf(error)} The spec is ${JSON.stringify(spec).slice(0, 500)}`,
    };
  }
  await tell({ boxgen: 'loading' });
  try {
    solver = await load(source);
  } catch (error) {
    return {
      boxgen: 'finished',
      run: {
        ...emptyRun(name, spec, options),
        outcome: 'error',
        message: `The solver did not load: ${messageOf(error)}`,
      },
    };
  }
  await tell({ boxgen: 'solving' });
  return { boxgen: 'finished', run: await runSolver(solver, problem, { name, ...options }) };
}

new Worker(WATCHDOG, { eval: true, workerData: Number(process.argv[2]) });
process.once('message', (task: Task) => void work(task).then(tell));
