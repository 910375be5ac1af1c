// Follows a solver from point to point, for its path on the slice.
import type { Solver, SolverProblem } from '../../benchmark/solvers/types.js';
import { dot } from '../../core/linear-algebra/dense.js';
import { withSource, wrapped } from '../../core/problem/methods/least-squares.js';
import type { LeastSquares } from '../../core/problem/methods/types.js';
import { isObject } from '../../core/support/validate.js';
import type { ReadonlyVector, Vector } from '../../core/support/vectors.js';

/** Every early step is kept. Later ones, which are short, are kept only this factor apart. */
const THINNING = 1.01;

/** The same solver, which reports its start, each point in the box that lowers f, and its answer. */
export function traced(solver: Solver, report: (x: ReadonlyVector) => void): Solver {
  return async (problem, options) => {
    // The solver may write into its own bounds.
    const lower = problem.lower.slice();
    const upper = problem.upper.slice();
    const isInBox = (x: ReadonlyVector): boolean => lower.every((low, i) => low <= x[i] && x[i] <= upper[i]);
    let lowest = Infinity;
    let steps = 0;
    let nextKept = 0;

    function watch(x: ReadonlyVector, value: number): number {
      if (!(value < lowest && isInBox(x))) return value;
      lowest = value;
      if (++steps >= nextKept) {
        nextKept = THINNING * steps;
        report(x);
      }
      return value;
    }

    function watchingResiduals(fit: LeastSquares): LeastSquares {
      function residuals(x: ReadonlyVector, out?: Float64Array): Float64Array {
        const r = fit.residuals(x, out);
        watch(x, dot(r, r));
        return r;
      }
      return { ...fit, residuals } as LeastSquares;
    }

    // Spreading the problem would compile its residuals, which most solvers never ask for.
    const watched = Object.defineProperties({}, Object.getOwnPropertyDescriptors(problem)) as SolverProblem;
    withSource(watched, () => wrapped(problem, watchingResiduals));
    Object.assign(watched, {
      value: (x: ReadonlyVector) => watch(x, problem.value(x)),
      valueAndGradient: (x: ReadonlyVector, out: Vector) => watch(x, problem.valueAndGradient(x, out)),
      // A solver that asks only for gradients has a path too. Either call counts as one evaluation.
      gradient(x: ReadonlyVector, out: Vector = new Float64Array(problem.n)): Vector {
        watch(x, problem.valueAndGradient(x, out));
        return out;
      },
    });

    report(problem.x0);
    const answer = await solver(watched, options);
    const returned = isObject(answer) ? answer.x : answer;
    if (Array.isArray(returned) || returned instanceof Float64Array) report(returned);
    return answer;
  };
}
