// `problem.leastSquares`. It costs nothing until it is first read.
import { BoxgenError } from '../../support/errors.js';
import { once } from '../../support/once.js';
import { isObject } from '../../support/validate.js';
import { checkInput, type ReadonlyVector, type Vector } from '../../support/vectors.js';
import { ResidualOp } from '../../wasm/boundary.js';
import type { ResidualEvaluator } from '../../wasm/residual-evaluator.js';
import { residualEvaluatorOf } from '../objective/residuals.js';
import { checkProblem } from './is-problem.js';
import { SparseJacobian } from './jacobian.js';
import type { KnownProblem } from './known.js';
import type { Jacobian, LeastSquares, LeastSquaresCounters, Problem } from './types.js';

/** Gives the residuals, or the reason why there are none. */
export type Source = () => LeastSquares | Error;

/** Registered, so that the other module format of this package finds it too. */
const SOURCE = Symbol.for('boxgen.leastSquares');

type WithSource = Partial<Pick<Problem, 'leastSquares'>> & { [SOURCE]?: Source };

/** One getter for all problems, since V8 makes an object with a getter of its own slow to read. */
const PROPERTY: PropertyDescriptor = {
  get(this: WithSource): LeastSquares | undefined {
    const found = this[SOURCE]!();
    return found instanceof Error ? undefined : found;
  },
  enumerable: true,
  configurable: true,
};

/** For a problem, and for whatever wraps one. */
export function withSource<Target extends object>(
  target: Target,
  source: Source,
): Target & Pick<Problem, 'leastSquares'> {
  Object.assign(target, { [SOURCE]: once(source) });
  return Object.defineProperty(target, 'leastSquares', PROPERTY) as Target & Pick<Problem, 'leastSquares'>;
}

export const noResidualCalls = (): LeastSquaresCounters => ({
  residuals: 0,
  jacobian: 0,
  jacobianVector: 0,
  jacobianTransposeVector: 0,
});

function methodsOf(evaluator: ResidualEvaluator, counters: LeastSquaresCounters): LeastSquares {
  const { m, n, isLinear } = evaluator;
  const methods = {
    residuals(x: ReadonlyVector, out: Vector = new Float64Array(m)): Vector {
      evaluator.toRows(ResidualOp.Values, x, x, out);
      counters.residuals++;
      return out;
    },
    jacobian(x: ReadonlyVector, out?: Jacobian): Jacobian {
      if (out === undefined) {
        // A bad x must not use up the room for a result.
        checkInput('x', x, n);
        out = new SparseJacobian(n, evaluator.jacobianPattern(), evaluator.createJacobianValues());
      }
      SparseJacobian.checkRefillable(out, evaluator.jacobianPattern(), 'Jacobian');
      evaluator.fillJacobian(x, out.values);
      counters.jacobian++;
      return out;
    },
    jacobianVector(x: ReadonlyVector, v: ReadonlyVector, out: Vector = new Float64Array(m)): Vector {
      evaluator.toRows(ResidualOp.Product, x, v, out);
      counters.jacobianVector++;
      return out;
    },
    jacobianTransposeVector(x: ReadonlyVector, u: ReadonlyVector, out: Vector = new Float64Array(n)): Vector {
      evaluator.transposedProduct(x, u, out);
      counters.jacobianTransposeVector++;
      return out;
    },
    createVector: (): Float64Array => evaluator.createVector(),
    createResiduals: (): Float64Array => evaluator.createResiduals(),
  };
  return { m, isLinear, counters, ...methods } as LeastSquares;
}

export function withLeastSquares<Target extends object>(
  problem: Target,
  known: KnownProblem,
  counters: LeastSquaresCounters,
): Target & Pick<Problem, 'leastSquares'> {
  function source(): LeastSquares | Error {
    try {
      return methodsOf(residualEvaluatorOf(known.spec, known, known.xbar), counters);
    } catch (error) {
      const isReason = error instanceof BoxgenError && ['unsupported', 'too-large'].includes(error.code);
      if (isReason) return error;
      throw error;
    }
  }
  return withSource(problem, source);
}

function sourceOf(problem: WithSource): LeastSquares | Error {
  const found = problem.leastSquares ?? problem[SOURCE]?.();
  return found ?? new BoxgenError('unsupported', 'This problem has no residuals.');
}

/** The residuals of a problem, as a wrapper of it has them. */
export function wrapped(
  inner: WithSource,
  wrap: (exact: LeastSquares) => LeastSquares,
): LeastSquares | Error {
  const found = sourceOf(inner);
  return found instanceof Error ? found : wrap(found);
}

/** `problem.leastSquares`. Where that is undefined, it throws an error that names the term or the field in the way. */
export function leastSquaresOf(problem: Partial<Pick<Problem, 'leastSquares'>>): LeastSquares {
  // A solver's view of a problem will do too.
  if (!(isObject(problem) && 'leastSquares' in problem)) checkProblem(problem);
  const found = sourceOf(problem);
  if (found instanceof Error) throw found;
  return found;
}
