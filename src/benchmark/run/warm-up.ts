// Engines compile code when it is first called, and optimise it later. A small problem's times would be mostly that.
import { uncounted } from '../../core/analysis/uncounted.js';
import type { Margins } from '../../core/judge/index.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { holdsFunctions } from '../../core/spec/parse.js';
import { Monitor } from './monitor.js';

/** Calls of each kind, and those times n. Beyond that size the first call costs little more than any other. */
const MOST_CALLS = 40;
const BUDGET = 100_000;
const NO_LIMIT = { evaluations: Infinity, seconds: Infinity };

/** Makes the calls that a solver will make, through a monitor whose findings are dropped. */
export function warmUp(problem: Problem, margins: Margins): void {
  const calls = Math.min(Math.floor(BUDGET / problem.n), MOST_CALLS);
  // A user's own functions are called only when the solver asks.
  if (calls === 0 || holdsFunctions(problem.spec)) return;
  // A formula's second derivatives are compiled on demand, which would be wasted on most solvers.
  const hasProducts = typeof problem.spec.base === 'string';
  uncounted(problem, () => {
    const { view } = new Monitor(problem, margins, NO_LIMIT, { keepsBest: true });
    const x = view.project(view.x0);
    const out = new Float64Array(view.n);
    for (let call = 0; call < calls; call++) {
      view.project(x, out);
      view.value(x);
      view.valueAndGradient(x, out);
      if (hasProducts) view.hessianVector(x, x, out);
    }
  });
}
