// One run of one solver. The page stops it by ending this worker.
import { runSolver } from '../../benchmark/run/run.js';
import type { Solver } from '../../benchmark/solvers/types.js';
import { generate } from '../../core/problem/generate.js';
import { leastSquaresOf } from '../../core/problem/methods/least-squares.js';
import type { ReadonlyVector } from '../../core/support/vectors.js';
import { errorInSolverWords } from '../problem/solver-words.js';
import { pairOf } from '../slice/axes.js';
import { complaintOf, type SolveReply, type SolveRequest } from '../problem/messages.js';
import { OwnSolver } from './own-solver.js';
import { traced } from './path.js';
import { REFERENCE_SOLVERS } from './reference-solvers.js';

const BUDGET = { evaluations: 200_000, seconds: 600 };

const reply = (message: SolveReply): void => postMessage(message);

async function run(solver: Solver, request: SolveRequest, own?: OwnSolver): Promise<void> {
  const problem = generate(request.spec);
  // This throws the reason why there are no residuals, which is no fault of the solver's.
  if (typeof request.solver !== 'string' && request.solver.leastSquares) leastSquaresOf(problem);
  const variables = pairOf(problem, request.variables);
  let last: ReadonlyVector = problem.x0;
  const followed = traced(solver, (x) => {
    last = x;
    reply({ kind: 'point', variables, point: [x[variables[0]], x[variables[1]]] });
  });
  const record = await runSolver(followed, problem, {
    budget: BUDGET,
    onSample: (sample) => reply({ kind: 'sample', sample }),
  });

  const hasReturnedLower = record.verdict?.reason === 'lower-value' && !record.cutOff;
  const lowerPoint = hasReturnedLower ? Array.from(last) : undefined;
  const message = errorInSolverWords(record.message ?? '');
  if (record.outcome !== 'error' && record.outcome !== 'invalid-result')
    reply({ kind: 'run', run: record, lowerPoint });
  else reply({ kind: 'error', ...(own?.complaint(message) ?? { message }) });
}

async function solve(request: SolveRequest): Promise<void> {
  if (typeof request.solver === 'string') return run(REFERENCE_SOLVERS[request.solver], request);
  const own = new OwnSolver(request.solver.source);
  return own.load().then(
    (solver) => run(solver, request, own),
    (error: unknown) => reply({ kind: 'error', ...own.loadingComplaint(error) }),
  );
}

addEventListener('message', ({ data }: MessageEvent<SolveRequest>) => {
  solve(data).catch((error: unknown) => reply({ kind: 'error', ...complaintOf(error) }));
});
