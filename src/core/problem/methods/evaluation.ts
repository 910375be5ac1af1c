// A spec's `evaluation`: what stands between the exact f and those who call it.
import type { Box } from '../../constraints/types.js';
import { isInside } from '../../judge/position.js';
import type { CompleteSpec } from '../../spec/types.js';
import { fieldError } from '../../support/errors.js';
import { checkInput, type ReadonlyVector, type Vector } from '../../support/vectors.js';
import { NoiseSequence } from '../objective/noise.js';
import { withSource, wrapped } from './least-squares.js';
import { passLendingOn } from './lending.js';
import type { Hessian, Jacobian, LeastSquares, Problem } from './types.js';

export type Evaluations = Pick<
  Problem,
  'value' | 'gradient' | 'valueAndGradient' | 'hessianVector' | 'hessianDiagonal' | 'hessian'
>;

/** Registered, so that the other module format of this package finds it too. */
const EXACT = Symbol.for('boxgen.exact');

/** The same problem without noise, and defined outside the box. The two share their arrays and counters. */
export const exactOf = (problem: Problem): Problem => (problem as { [EXACT]?: Problem })[EXACT] ?? problem;

/** Whether f is undefined outside the box. */
export const refusesOutside = ({ evaluation }: CompleteSpec): boolean =>
  evaluation !== undefined && evaluation.outside !== 'evaluate';

/** Is told of a call outside the box before that is answered. */
type OnRefusal = (x: ReadonlyVector) => void;

function outsideError(x: ReadonlyVector, { lower, upper }: Box): Error {
  const i = x.findIndex((entry, k) => !(entry >= lower[k] && entry <= upper[k]));
  return fieldError(
    `x[${i}]`,
    `is ${x[i]}, outside its bounds [${lower[i]}, ${upper[i]}], and evaluation.outside is "throw".`,
    'invalid-vector',
  );
}

/** What makes calls undefined outside the box. */
interface Guard {
  isDefinedAt(x: ReadonlyVector): boolean;
  /** A refused call is made at a point of the box, so that it checks its arguments and is counted like any other. */
  standIn(x: ReadonlyVector): Float64Array;
}

function guardOf(spec: CompleteSpec, box: Box, onRefusal?: OnRefusal): Guard {
  const { lower, upper } = box;
  let inBox: Float64Array | undefined;
  return {
    isDefinedAt(x: ReadonlyVector): boolean {
      checkInput('x', x, lower.length);
      const inside = isInside(x, box);
      if (!inside) onRefusal?.(x);
      if (!inside && spec.evaluation?.outside === 'throw') throw outsideError(x, box);
      return inside;
    },
    standIn: (x) => (inBox ??= lower.map((low, i) => Math.min(Math.max(x[i] || 0, low), upper[i]))),
  };
}

/** For a method that takes x first, and returns a vector or a matrix. */
function guarded<Rest extends unknown[], Result extends Float64Array | Hessian | Jacobian>(
  { isDefinedAt, standIn }: Guard,
  method: (x: ReadonlyVector, ...rest: Rest) => Result,
): (x: ReadonlyVector, ...rest: Rest) => Result {
  return (x, ...rest) => {
    if (isDefinedAt(x)) return method(x, ...rest);
    const result = method(standIn(x), ...rest);
    const entries = ('rowStart' in result ? result.values : result) as Float64Array;
    entries.fill(NaN);
    return result;
  };
}

function undefinedOutside(exact: Evaluations, guard: Guard): Evaluations {
  const { isDefinedAt, standIn } = guard;
  return {
    value(x: ReadonlyVector): number {
      if (isDefinedAt(x)) return exact.value(x);
      exact.value(standIn(x));
      return NaN;
    },
    valueAndGradient(x: ReadonlyVector, out: Vector): number {
      if (isDefinedAt(x)) return exact.valueAndGradient(x, out);
      exact.valueAndGradient(standIn(x), out);
      out.fill(NaN);
      return NaN;
    },
    gradient: guarded(guard, exact.gradient),
    hessianVector: guarded(guard, exact.hessianVector),
    hessianDiagonal: guarded(guard, exact.hessianDiagonal),
    hessian: guarded(guard, exact.hessian),
  };
}

/** The residuals that the spec asks for. A problem with noise has none. */
export function leastSquaresAsSpecified(
  exact: LeastSquares,
  spec: CompleteSpec,
  box: Box,
  onRefusal?: OnRefusal,
): LeastSquares {
  if (!refusesOutside(spec)) return exact;
  const guard = guardOf(spec, box, onRefusal);
  return {
    ...exact,
    residuals: guarded(guard, exact.residuals),
    jacobian: guarded(guard, exact.jacobian),
    jacobianVector: guarded(guard, exact.jacobianVector),
    jacobianTransposeVector: guarded(guard, exact.jacobianTransposeVector),
  };
}

function noisy(exact: Evaluations, noise: NoiseSequence): Evaluations {
  return {
    ...exact,
    value: (x: ReadonlyVector): number => noise.addToValue(exact.value(x)),
    gradient(x: ReadonlyVector, out?: Float64Array): Float64Array {
      const gradient = exact.gradient(x, out);
      noise.addToGradient(gradient);
      return gradient;
    },
    valueAndGradient(x: ReadonlyVector, out: Vector): number {
      const value = exact.valueAndGradient(x, out);
      noise.addToGradient(out);
      return noise.addToValue(value);
    },
  };
}

/** The evaluations that the spec asks for, with noise that starts from its first call. */
export function asSpecified(
  exact: Evaluations,
  spec: CompleteSpec,
  box: Box,
  onRefusal?: OnRefusal,
): { evaluations: Evaluations; noise?: NoiseSequence } {
  const { evaluation, seed } = spec;
  const defined = refusesOutside(spec) ? undefinedOutside(exact, guardOf(spec, box, onRefusal)) : exact;
  if (!evaluation?.noise) return { evaluations: defined };
  const noise = new NoiseSequence(evaluation.noise, seed);
  return { evaluations: noisy(defined, noise), noise };
}

/** The problem that users get where the spec has an `evaluation`. */
export function withEvaluation(exact: Problem, box: Box): Problem {
  const { value, gradient, valueAndGradient, hessianVector, hessianDiagonal, hessian } = exact;
  const methods = { value, gradient, valueAndGradient, hessianVector, hessianDiagonal, hessian };
  const { evaluations, noise } = asSpecified(methods, exact.spec, box);
  function resetCounters(): void {
    exact.resetCounters();
    noise?.restart();
  }

  // Copied by their descriptors, so that large arrays are still made only when they are read.
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(exact)) as Problem;
  Object.assign(copy, evaluations, { resetCounters, [EXACT]: exact });
  passLendingOn(exact, copy);
  return withSource(copy, () => wrapped(exact, (found) => leastSquaresAsSpecified(found, exact.spec, box)));
}
