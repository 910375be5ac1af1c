import { addScaled, dot } from '../linear-algebra/dense.js';
import { extremeEigenpair, normOf, type Tridiagonal } from '../linear-algebra/tridiagonal.js';
import { exactOf } from '../problem/methods/evaluation.js';
import { checkProblem } from '../problem/methods/is-problem.js';
import type { Problem } from '../problem/methods/types.js';
import { stream } from '../support/random.js';
import { numberIn, optionalFields, validate, wholeNumber } from '../support/validate.js';
import { tabulate } from '../support/vectors.js';
import { uncounted } from './uncounted.js';

export interface CurvatureOptions {
  /** For the residual of each eigenvalue, relative to its size. Default 1e-6. */
  tolerance?: number;
  /** The most Hessian products. By default as many as take a few seconds, and at least 300. */
  maxIterations?: number;
}

/** Without free variables, the three numbers are NaN. */
export interface Curvature {
  /** Never below the true value, except by rounding. */
  smallest: number;
  /** Never above the true value, except by rounding. */
  largest: number;
  /** Infinity where `smallest` is not above rounding. */
  condition: number;
  iterations: number;
  converged: boolean;
}

const optionsSchema = optionalFields({
  tolerance: numberIn('a number, 0 or more', 0),
  maxIterations: wholeNumber(1),
});

/** Up to this many free variables the basis is kept orthogonal, and the method ends exactly. */
const REORTHOGONALISED_UP_TO = 500;
const ROUNDING = 16 * Number.EPSILON;

function estimate(matrix: Tridiagonal, coupling: number, tolerance: number): Curvature {
  const ends = [extremeEigenpair(matrix, 1), extremeEigenpair(matrix, -1)];
  const [smallest, largest] = ends.map(({ value }) => value);
  const noise = ROUNDING * normOf(matrix);
  return {
    smallest,
    largest,
    condition: smallest > noise ? largest / smallest : Infinity,
    iterations: matrix.diagonal.length,
    converged: ends.every(
      ({ value, lastEntry }) => coupling * lastEntry <= tolerance * Math.abs(value) + noise,
    ),
  };
}

function lanczos(
  size: number,
  multiply: (vector: Float64Array, out: Float64Array) => void,
  tolerance: number,
  maxIterations: number,
): Curvature {
  const draw = stream(0, 'lanczos');
  const matrix: Tridiagonal = { diagonal: [], beside: [] };
  const basis: Float64Array[] = [];
  let previous: Float64Array = new Float64Array(size);
  let current: Float64Array = new Float64Array(size);
  let next = tabulate(size, (i) => draw(i) - 0.5);
  let coupling = Math.sqrt(dot(next, next));
  let scale = 0;
  for (let count = 1, nextCheck = 10; ; count++) {
    [previous, current, next] = [current, next, previous];
    for (let i = 0; i < size; i++) current[i] /= coupling;
    multiply(current, next);
    addScaled(next, -coupling, previous);
    const entry = dot(current, next);
    addScaled(next, -entry, current);
    matrix.diagonal.push(entry);
    if (size <= REORTHOGONALISED_UP_TO) basis.push(current.slice());
    for (const earlier of [...basis, ...basis]) addScaled(next, -dot(earlier, next), earlier);

    coupling = basis.length === size ? 0 : Math.sqrt(dot(next, next));
    scale = Math.max(scale, Math.abs(entry));
    const last = count === maxIterations || !(coupling > ROUNDING * scale);
    if (last || count === nextCheck) {
      const result = estimate(matrix, coupling, tolerance);
      if (last || result.converged) return result;
      nextCheck = Math.ceil(1.2 * count);
    }
    matrix.beside.push(coupling);
  }
}

/** Estimates the extreme eigenvalues of the Hessian at xbar, restricted to the free variables. Does not move the counters. */
export function curvature(problem: Problem, options: CurvatureOptions = {}): Curvature {
  checkProblem(problem);
  const {
    n,
    partition: { free },
    solution,
  } = problem;
  const { tolerance = 1e-6, maxIterations = Math.min(Math.max(Math.round(3e8 / n), 300), 30000) } =
    validate<CurvatureOptions>(optionsSchema, options, 'options', 'invalid-argument');
  if (free.length === 0)
    return { smallest: NaN, largest: NaN, condition: NaN, iterations: 0, converged: true };

  const { hessianVector } = exactOf(problem);
  const direction = new Float64Array(n);
  const product = new Float64Array(n);
  const multiply = (vector: Float64Array, out: Float64Array): void => {
    for (let k = 0; k < free.length; k++) direction[free[k]] = vector[k];
    hessianVector(solution.x, direction, product);
    for (let k = 0; k < free.length; k++) out[k] = product[free[k]];
  };
  return uncounted(problem, () => lanczos(free.length, multiply, tolerance, maxIterations));
}
