// The process of a run. It leads a process group, which the pool kills as a whole when it is done with it.
import { attempt, messageOf, type Ending } from '../../benchmark/run/run.js';
import { projectedNewtonCg } from '../../benchmark/solvers/newton-cg.js';
import { spg } from '../../benchmark/solvers/spg.js';
import type { Solver } from '../../benchmark/solvers/types.js';
import type { Asked } from '../../core/judge/index.js';
import { generateWith } from '../../core/problem/generate.js';
import { askedOf } from '../../core/problem/insides.js';
import type { Problem } from '../../core/problem/methods/types.js';
import type { Program } from './adapters/command.js';
import type { Assignment, SolverSource, WorkerMessage } from './messages.js';

const post = process.send!.bind(process);
const tell = (message: WorkerMessage): Promise<unknown> =>
  new Promise((resolve) => post(message, undefined, undefined, resolve));

/** A program that has asked for another problem. A process serves one solver only. */
let waiting: Program | undefined;

/** Adapters are imported on demand, since every run pays for what its process loads. */
async function load(
  source: SolverSource,
  isHeard: boolean,
  asked: Asked,
): Promise<{ solver: Solver; program?: Program }> {
  switch (source.kind) {
    case 'reference':
      return { solver: source.id === 'spg' ? spg : projectedNewtonCg };
    case 'module': {
      const { moduleSolver } = await import('./adapters/module.js');
      return { solver: await moduleSolver(source.path) };
    }
    case 'nlopt': {
      const { nloptSolver } = await import('./adapters/nlopt.js');
      return { solver: await nloptSolver(source.algorithm) };
    }
    case 'command': {
      const { Program } = await import('./adapters/command.js');
      const program = waiting ?? new Program(source.command, source.args, isHeard);
      await program.ready();
      return { solver: program.solverWith(asked.stepTolerance), program };
    }
  }
}

/** boxgen has turned off these methods' own tests for stopping, so a hunt must not blame them for going on. */
const isDrivenByBoxgen = (source: SolverSource): boolean =>
  source.kind === 'nlopt' || (source.kind === 'command' && source.args !== undefined);

/** Pipes do not count: printing opens those of the standard streams for good. */
const countPending = (): number =>
  process
    .getActiveResourcesInfo()
    .filter((kind) => /Timeout|Immediate|Process|TCP|UDP|MessagePort/.test(kind)).length;

/** What a program has printed says where it failed. The adapter's own stack does not. */
function resultOfProgram(ending: Ending, program: Program): WorkerMessage {
  const { stack, ...run } = ending.run;
  const printed = program.stderr;
  if (!program.hasGreeted)
    return {
      boxgen: 'unloadable',
      message: `${run.message ?? 'It did not say Hello in time.'}\n${printed}`.trim(),
    };
  return {
    boxgen: 'finished',
    ...ending,
    run: {
      ...run,
      ...(stack && printed && { stack: printed }),
      ...(program.version !== undefined && { solverSoftware: program.version }),
    },
    isTidy: program.wantsAnother,
  };
}

async function work({ task, found, wantsFound, isHeard, mayBeReused }: Assignment): Promise<WorkerMessage> {
  const { source, spec, isTest, ...options } = task;
  const record = found || wantsFound ? { found } : undefined;
  let problem: Problem;
  try {
    problem = generateWith(spec, { threads: options.threads }, record);
  } catch (error) {
    return {
      boxgen: 'refused',
      message: `${messageOf(error)} The spec is ${JSON.stringify(spec).slice(0, 500)}`,
    };
  }

  // This can take a second, which must not come out of the solver's time.
  const asked = askedOf(problem, options.tolerances);

  await tell({ boxgen: 'loading', found: wantsFound ? record?.found : undefined });
  const loaded = await load(source, isHeard, asked).catch(messageOf);
  if (typeof loaded === 'string') return { boxgen: 'unloadable', message: loaded };
  const { solver, program } = loaded;

  await tell({ boxgen: 'solving' });
  const pendingBefore = countPending();
  const judgesBest = !isTest || isDrivenByBoxgen(source);
  const { run, point, isSilent } = await attempt(solver, problem, options, { asked, judgesBest });
  const ending = { run, isSilent, ...(isTest && { point }) };
  if (!program) return { boxgen: 'finished', ...ending, isTidy: countPending() <= pendingBefore };
  waiting = mayBeReused && program.wantsAnother ? program : undefined;
  if (isHeard && !waiting) await program.dismiss();
  return resultOfProgram(ending, program);
}

process.on('message', (assignment: Assignment) => {
  Object.assign(process.env, assignment.withheld);
  void work(assignment).then(tell);
});
