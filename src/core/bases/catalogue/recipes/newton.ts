// Newton's method for the catalogue's minimisers that have no closed form. `iterate` is the loop of every recipe, and each
// brings its own moves. Those decide which minimiser a stored spec means, so they cannot give way to those in minimiser/.
import { BoxgenError } from '../../../support/errors.js';
import type { CsrMatrix } from '../../../linear-algebra/sparse.js';
import { addScaled, along, dot, maxNorm } from '../../../linear-algebra/dense.js';
import { tabulate } from '../../../support/vectors.js';
import { Cholesky } from '../../../wasm/cholesky.js';
import type { Evaluator } from '../../../wasm/evaluator.js';
import { entriesOf, type Point, type Recipe, type Solved } from '../entry.js';

export interface Smooth {
  value(x: Float64Array): number;
  gradient(x: Float64Array): Float64Array;
  hessian(x: Float64Array): CsrMatrix;
}

const MOST_STEPS = 500;

export function notConverged(): BoxgenError {
  return new BoxgenError(
    'not-converged',
    "The iteration for the base's minimiser did not converge at this n. Please report this, with the spec.",
  );
}

function smoothOf(base: Evaluator): Smooth {
  const matrix = { ...base.pattern(), values: new Float64Array(base.pattern().columns.length) };
  return {
    value: (x) => base.value(x),
    gradient: (x) => base.borrowGradient(x).gradient.slice(),
    hessian(x: Float64Array): CsrMatrix {
      base.assemble(x, matrix.values);
      return matrix;
    },
  };
}

/** -(H + shift I)^-1 g, unless that matrix is not positive definite. */
type NewtonStep = (hessian: CsrMatrix, gradient: Float64Array, shift: number) => Float64Array | undefined;

/** For Hessians that share a pattern. */
function newtonSteps(): NewtonStep {
  let cholesky: Cholesky | undefined;
  return (hessian, gradient, shift) => {
    cholesky ??= new Cholesky(hessian);
    if (!cholesky.factor(hessian, shift)) return undefined;
    const downhill = gradient.map((entry) => -entry);
    return cholesky.solve(downhill, downhill);
  };
}

/** Whether steps have become negligible, or are small and have stopped shrinking, which is rounding. */
function settled(size: number, previous: number, x: Float64Array): boolean {
  const scale = Math.max(1, maxNorm(x));
  return size <= 1e-11 * scale || (size <= 1e-6 * scale && size > previous / 2);
}

/** Newton's step, and the share of it to take. */
export interface Move {
  step: Float64Array;
  length: number;
  /** A shifted Hessian makes a step short, which then says nothing of how near the minimiser is. */
  isShifted?: boolean;
}

/** A last step above this share of x has done real work, and says little of the error that is left. */
const WORKING_STEP = 1e-14;

/** @param nextMove is measured where the last step was long, and never taken */
function solvedAt(x: Float64Array, size: number, nextMove: () => Move): Solved {
  const wasLong = size > WORKING_STEP * Math.max(1, maxNorm(x));
  return { x, lastStep: wasLong ? maxNorm(nextMove().step) : size };
}

/** Moves x, in place, until the steps have settled. */
export function iterate(x: Float64Array, mostSteps: number, nextMove: () => Move): Solved {
  for (let count = 0, previous = Infinity; count < mostSteps; count++) {
    const { step, length, isShifted } = nextMove();
    const size = maxNorm(step);
    addScaled(x, length, step);
    if (!isShifted && settled(size, previous, x)) return solvedAt(x, size, nextMove);
    previous = size;
  }
  throw notConverged();
}

/** By a direct solve. Shifts the Hessian by 1e-3, 1e-2, ... where it is not positive definite. Overwrites x. */
export function newton(f: Smooth, x: Float64Array, lineSearch: boolean): Solved {
  const newtonStep = newtonSteps();
  return iterate(x, MOST_STEPS, () => {
    const gradient = f.gradient(x);
    const hessian = f.hessian(x);
    let step = newtonStep(hessian, gradient, 0);
    for (let shift = 1e-3; !step && shift < Infinity; shift *= 10)
      step = newtonStep(hessian, gradient, shift);
    if (!step) throw notConverged();

    let length = 1;
    if (lineSearch && maxNorm(step) > 1e-6) {
      const value = f.value(x);
      const slope = dot(gradient, step);
      while (f.value(along(x, length, step)) > value + 1e-4 * length * slope + 1e-13 * Math.abs(value))
        length /= 2;
    }
    return { step, length };
  });
}

/** Full Newton steps from a point known to be near enough. */
export const byNewton = (start: Point): Recipe => ({
  solve: ({ base }) => newton(smoothOf(base), tabulate(base.n, entriesOf(start, base.n)), false),
});

const END = 100;

/**
 * For a minimiser that is constant, or of period 2, away from its ends: solves at n = 200 and repeats the middle.
 * The ends have died away to rounding within 100 entries.
 */
export const byStretching = (start: Point): Recipe => ({
  solve(context): Solved {
    const { n } = context.base;
    if (n <= 2 * END) return byNewton(start).solve(context);
    const { x: short, lastStep } = byNewton(start).solve({ ...context, base: context.resized(2 * END) });
    const x = tabulate(n, (i) => {
      if (i < END) return short[i];
      if (i >= n - END) return short[i - n + 2 * END];
      return short[END + (i % 2)];
    });
    return { x, lastStep };
  },
});

/** Raises the shift until the step is short enough and lowers f. The steps decide which of many minimisers is found. */
export function shiftedNewton(base: Evaluator, start: Point, longestStep: number): Solved {
  const f = smoothOf(base);
  const newtonStep = newtonSteps();
  const x = tabulate(base.n, entriesOf(start, base.n));
  return iterate(x, MOST_STEPS, () => {
    const value = f.value(x);
    const gradient = f.gradient(x);
    const hessian = f.hessian(x);
    for (let shift = 0; shift < Infinity; shift = shift === 0 ? 1e-6 : 4 * shift) {
      const step = newtonStep(hessian, gradient, shift);
      if (!step || maxNorm(step) > longestStep) continue;
      if (maxNorm(step) <= 1e-6 || f.value(along(x, 1, step)) < value)
        return { step, length: 1, isShifted: shift > 0 };
    }
    throw notConverged();
  });
}
