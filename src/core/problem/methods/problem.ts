import { project } from '../../constraints/project.js';
import { countOfMark } from '../../constraints/select.js';
import { FREE, LOWER, UPPER } from '../../constraints/types.js';
import {
  checkInput,
  checkOutput,
  tabulate,
  type ReadonlyVector,
  type Vector,
} from '../../support/vectors.js';
import { Op } from '../../wasm/boundary.js';
import type { Evaluator } from '../../wasm/evaluator.js';
import type { Evaluations } from './evaluation.js';
import { SparseHessian } from './hessian.js';
import type { KnownProblem } from './known.js';
import { noResidualCalls, withLeastSquares } from './least-squares.js';
import { allowLending } from './lending.js';
import type { Counters, Hessian, Problem } from './types.js';
import { judgingMethods } from './verify.js';

/** From this n on, the user's copy of an array is made when it is first read. Below, plain properties are faster. */
const LAZY_FROM = 100_000;

function withArrays<Known extends object, Arrays extends Record<string, () => unknown>>(
  n: number,
  known: Known,
  arrays: Arrays,
): Known & { [Key in keyof Arrays]: ReturnType<Arrays[Key]> } {
  for (const [key, make] of Object.entries(arrays)) {
    let made: unknown;
    Object.defineProperty(
      known,
      key,
      n < LAZY_FROM
        ? { value: make(), enumerable: true }
        : { get: () => (made ??= make()), enumerable: true },
    );
  }
  return known as ReturnType<typeof withArrays<Known, Arrays>>;
}

function indicesOf(side: Int8Array, wanted: number): Int32Array {
  const indices = new Int32Array(countOfMark(side, wanted));
  for (let i = 0, t = 0; t < indices.length; i++) {
    indices[t] = i;
    t += +(side[i] === wanted);
  }
  return indices;
}

function fixedIndices({ spec, lower, upper }: KnownProblem): Int32Array {
  if (spec.bounds?.fixed === undefined && !spec.box) return new Int32Array(0);
  const isFixed = new Int8Array(spec.n).map((_, i) => +(lower[i] === upper[i]));
  return indicesOf(isFixed, 1);
}

const noEvaluations = (): Counters => ({
  value: 0,
  gradient: 0,
  hessianVector: 0,
  hessianDiagonal: 0,
  hessian: 0,
});

/** The object that users get. Its methods are closures, so that they can be passed on without `bind`. */
export function createProblem(
  known: KnownProblem,
  evaluator: Evaluator,
  given: Pick<Problem, 'x0' | 'spec' | 'warnings'>,
): Problem {
  const { objective, side, lower, upper, xbar, beta, value, residual, error, guarantee } = known;
  const { n } = evaluator;
  const counters = noEvaluations();
  const residualCounters = noResidualCalls();
  const multipliers = (active: number) => (): Float64Array =>
    tabulate(n, (i) => (side[i] === active ? beta(i) : 0));

  const methods = {
    value(x: ReadonlyVector): number {
      const result = objective.value(x);
      counters.value++;
      return result;
    },
    gradient(x: ReadonlyVector, out: Vector = new Float64Array(n)): Vector {
      objective.derivative(Op.Gradient, x, x, out);
      counters.gradient++;
      return out;
    },
    valueAndGradient(x: ReadonlyVector, out: Vector): number {
      const result = objective.valueAndDerivative(Op.Gradient, x, x, out);
      counters.value++;
      counters.gradient++;
      return result;
    },
    hessianVector(x: ReadonlyVector, v: ReadonlyVector, out: Vector = new Float64Array(n)): Vector {
      objective.derivative(Op.Product, x, v, out);
      counters.hessianVector++;
      return out;
    },
    hessianDiagonal(x: ReadonlyVector, out: Vector = new Float64Array(n)): Vector {
      objective.derivative(Op.Diagonal, x, x, out);
      counters.hessianDiagonal++;
      return out;
    },
    hessian(x: ReadonlyVector, out?: Hessian): Hessian {
      if (out === undefined) {
        // A bad x must not use up the room for a result.
        checkInput('x', x, n);
        out = new SparseHessian(evaluator.pattern(), evaluator.createHessianValues());
      }
      SparseHessian.checkRefillable(out, evaluator.pattern(), 'Hessian');
      objective.assemble(x, out.values);
      counters.hessian++;
      return out;
    },
    project(x: ReadonlyVector, out: Vector = new Float64Array(n)): Vector {
      checkInput('x', x, n);
      checkOutput('out', out, n);
      return project(x, known, out);
    },
    resetCounters(): void {
      Object.assign(counters, noEvaluations());
      Object.assign(residualCounters, noResidualCalls());
    },
    createVector: (): Float64Array => evaluator.createVector(),
  };

  allowLending(methods as Pick<Problem, keyof typeof methods>, (vector) => evaluator.takeBack(vector));

  const partition = withArrays(
    n,
    {},
    {
      lower: () => indicesOf(side, LOWER),
      free: () => indicesOf(side, FREE),
      upper: () => indicesOf(side, UPPER),
      fixed: () => fixedIndices(known),
    },
  );
  const solution = withArrays(
    n,
    { value, residual, error, guarantee },
    {
      x: () => xbar.slice(),
      lowerMultipliers: multipliers(LOWER),
      upperMultipliers: multipliers(UPPER),
    },
  );
  const judging = judgingMethods(known, evaluator, methods as Evaluations);
  const problem = {
    n,
    ...given,
    partition,
    solution,
    counters,
    threads: evaluator.threads,
    ...methods,
    ...judging,
  };
  // It falls to 1 if a worker dies.
  if (problem.threads > 1) Object.defineProperty(problem, 'threads', { get: () => evaluator.threads });
  const withBox = withArrays(n, problem, { lower: () => lower.slice(), upper: () => upper.slice() });
  return withLeastSquares(withBox, known, residualCounters) as Problem;
}
