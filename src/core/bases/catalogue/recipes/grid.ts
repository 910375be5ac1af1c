// Newton's method for the grid problems, each step by conjugate gradients with a multigrid preconditioner: O(n) in all.
import { conjugateGradients, type Operator } from '../../../linear-algebra/conjugate-gradients.js';
import { tabulate } from '../../../support/vectors.js';
import type { Evaluator } from '../../../wasm/evaluator.js';
import { Op } from '../../../wasm/boundary.js';
import { entriesOf, type Point, type Recipe, type Solved } from '../entry.js';
import { multigrid } from '../../../linear-algebra/multigrid.js';
import { iterate, notConverged } from './newton.js';

const MOST_STEPS = 20;
const MOST_ITERATIONS = 500;
/** For the squared residual of each step, in the preconditioner's norm. */
const REDUCTION = 1e-12;
/** The iterations after which progress is shown as half. */
const HALFWAY = 25;

function newtonStep(
  base: Evaluator,
  x: Float64Array,
  precondition: Operator,
  onIteration: () => void,
): Float64Array {
  const downhill = base.borrowGradient(x).gradient.map((entry) => -entry);
  const multiply: Operator = (direction, out) => {
    base.derivative(Op.Product, x, direction, out);
    onIteration();
  };
  const step = conjugateGradients(multiply, precondition, downhill, {
    reduction: REDUCTION,
    iterations: MOST_ITERATIONS,
  });
  if (step.outcome !== 'converged') throw notConverged();
  return step.x;
}

export const byGridNewton = (start: Point): Recipe => ({
  solve({ base, progress }): Solved {
    const x = tabulate(base.n, entriesOf(start, base.n));
    const precondition = multigrid(Math.sqrt(base.n));
    let iterations = 0;
    const onIteration = (): void => progress(++iterations / (iterations + HALFWAY));
    return iterate(x, MOST_STEPS, () => ({
      step: newtonStep(base, x, precondition, onIteration),
      length: 1,
    }));
  },
});
