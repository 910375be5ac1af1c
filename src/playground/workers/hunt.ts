// A hunt for one solver's bugs. The page stops it, or a solver that hangs, by ending this worker.
import type { Fit } from '../../benchmark/hunt/forms.js';
import { hunt } from '../../benchmark/hunt/hunt.js';
import type { Solver } from '../../benchmark/solvers/types.js';
import { complaintOf, type HuntReply, type SolverChoice } from '../problem/messages.js';
import { OwnSolver } from './own-solver.js';
import { REFERENCE_SOLVERS } from './reference-solvers.js';

const reply = (message: HuntReply): void => postMessage(message);

async function huntWith(solver: Solver, leastSquares?: Fit): Promise<void> {
  const found = await hunt(solver, {
    leastSquares,
    onProgress: (progress) => reply({ kind: 'progress', ...progress }),
  });
  reply({ kind: 'done', ...found });
}

async function start(choice: SolverChoice): Promise<void> {
  if (typeof choice === 'string') return huntWith(REFERENCE_SOLVERS[choice]);
  const own = new OwnSolver(choice.source);
  return own.load().then(
    (solver) => huntWith(solver, choice.leastSquares),
    (error: unknown) => reply({ kind: 'error', ...own.loadingComplaint(error) }),
  );
}

addEventListener('message', ({ data }: MessageEvent<SolverChoice>) => {
  start(data).catch((error: unknown) => reply({ kind: 'error', ...complaintOf(error) }));
});
