// The solvers of the page's menu.
import type { SolverChoice } from '../problem/messages.js';
import type { State } from './state.js';

export const OWN = 'own';

/** By their values in the menu. workers/reference-solvers.ts has the code of all but the user's own. */
export const SOLVERS: Record<string, { label: string; about: string }> = {
  spg: { label: 'SPG', about: 'SPG is the spectral projected gradient method.' },
  'newton-cg': {
    label: 'Newton-CG',
    about: 'Newton-CG is a projected Newton method with conjugate gradients.',
  },
  [OWN]: { label: 'Your own', about: 'Your code runs only when you say so.' },
};

export const EXAMPLE_SOURCE = `// Takes the problem and returns a point. Arrays count from 0.
export default function descend(problem, { tolerance }) {
  const gradient = problem.createVector();
  let x = problem.project(problem.x0);
  const moved = (step) => problem.project(x.map((xi, i) => xi - step * gradient[i]));

  for (let step = 1; step > 1e-20; step *= 2) {
    const f = problem.valueAndGradient(x, gradient);
    if (moved(1).every((yi, i) => Math.abs(yi - x[i]) <= 100 * tolerance)) break;
    while (step > 1e-21 && !(problem.value(moved(step)) < f)) step /= 2;
    x = moved(step);
  }
  return x;
}`;

export const choiceOf = ({ solverName, source }: State): SolverChoice =>
  solverName === OWN ? { source } : (solverName as SolverChoice);

/** What results call a solver. */
export const nameOfSolver = (solver: SolverChoice): string =>
  typeof solver === 'string' ? SOLVERS[solver].label : 'your solver';
