// The solvers of the page's menu.
import type { Fit } from '../../benchmark/hunt/forms.js';
import type { SolverChoice } from '../problem/messages.js';
import { EXAMPLE_SOURCE, isExample, LEAST_SQUARES_SOURCE } from './examples.js';
import type { State } from './state.js';
import type { Change } from './store.js';

interface Entry {
  label: string;
  about: string;
  /** Present if the user types the code. */
  example?: string;
  leastSquares?: Fit;
}

const ONLY_WHEN_ASKED = 'Your code runs only when you say so.';

const forSquares = (leastSquares: Fit, label: string, drawn: string): Entry => ({
  label,
  about: `${ONLY_WHEN_ASKED} It gets problem.leastSquares, and a hunt draws ${drawn}.`,
  example: LEAST_SQUARES_SOURCE,
  leastSquares,
});

/** By their values in the menu. workers/reference-solvers.ts has the code of all but the user's own. */
export const SOLVERS: Record<string, Entry> = {
  spg: { label: 'SPG', about: 'SPG is the spectral projected gradient method.' },
  'newton-cg': {
    label: 'Newton-CG',
    about: 'Newton-CG is a projected Newton method with conjugate gradients.',
  },
  own: { label: 'Your own', about: ONLY_WHEN_ASKED, example: EXAMPLE_SOURCE },
  'least-squares': forSquares('nonlinear', 'Your own: least squares', 'sums of squares'),
  linear: forSquares('linear', 'Your own: linear least squares', 'linear fits'),
  nonnegative: forSquares('nonnegative', 'Your own: nonnegative least squares', 'linear fits with x ≥ 0'),
};

export const isOwn = (solverName: string): boolean => SOLVERS[solverName].example !== undefined;

export const exampleFor = (solverName: string): string => SOLVERS[solverName].example ?? EXAMPLE_SOURCE;

/** An example gives way to that of the new kind. The user's own code stays. */
export function chooseSolver(solverName: string): Change {
  return ({ source }) => ({ solverName, source: isExample(source) ? exampleFor(solverName) : source });
}

export const choiceOf = ({ solverName, source }: State): SolverChoice =>
  isOwn(solverName)
    ? { source, leastSquares: SOLVERS[solverName].leastSquares }
    : (solverName as SolverChoice);

/** What results call a solver. */
export const nameOfSolver = (solver: SolverChoice): string =>
  typeof solver === 'string' ? SOLVERS[solver].label : 'your solver';
