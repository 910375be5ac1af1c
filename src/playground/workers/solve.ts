// One run of one solver. The page stops it by ending this worker.
import { runSolver } from '../../benchmark/run.js';
import { projectedNewtonCg } from '../../benchmark/solvers/newton-cg.js';
import { spg } from '../../benchmark/solvers/spg.js';
import type { Solver } from '../../benchmark/solvers/types.js';
import { complaintOf, type SolveReply, type SolveRequest } from './messages.js';

const BUDGET = { evaluations: 200_000, seconds: 600 };

const reply = (message: SolveReply): void => postMessage(message);

async function load(solver: SolveRequest['solver']): Promise<Solver> {
  if (typeof solver === 'string') return solver === 'spg' ? spg : projectedNewtonCg;
  const module = (await import(
    URL.createObjectURL(new Blob([solver.source], { type: 'text/javascript' }))
  )) as { default?: unknown };
  if (typeof module.default !== 'function')
    throw new Error('The code must start its solver with "export default function".');
  return module.default as Solver;
}

async function solve({ spec, solver }: SolveRequest): Promise<void> {
  const run = await runSolver(await load(solver), spec, {
    budget: BUDGET,
    onSample: (sample) => reply({ kind: 'sample', sample }),
  });
  reply({ kind: 'run', run });
}

addEventListener('message', ({ data }: MessageEvent<SolveRequest>) => {
  solve(data).catch((error: unknown) => reply({ kind: 'error', ...complaintOf(error) }));
});
