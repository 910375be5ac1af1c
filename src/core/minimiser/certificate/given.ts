// A solution that the user gives must be a stationary point to 8 digits, in x and in f.
import { along, dot, maxNorm } from '../../linear-algebra/dense.js';
import { BoxgenError, fieldError } from '../../support/errors.js';
import { isFinitePoint, type Landscape } from '../landscape.js';
import type { LinearSystems } from '../linear-systems.js';
import { scattered } from '../probes.js';
import { firstUnsettled, SAFETY, withRounding, type MeasuredPoint } from '../rounding.js';
import { certify, type Certificate } from './certificate.js';

/** Twice the largest relative error of a number with 8 digits. */
const ACCURACY = 1e-7;
const PROBES = 4;
const FURTHER = 1000;
/** This share of the diagonal keeps Newton's steps from wandering along a valley of minimisers. */
const DAMPING = 1e-6;
const REDUCTION = 1e-12;
const MOST_STEPS = 12;
/** A minimum this far below the given value is taken for 0, which has no digits to get right. */
const AS_GOOD_AS_ZERO = 1e-3;
const SOLVERS_ZERO = 1e-11;

/** How much each entry of the gradient changes when x changes by a share of itself, one way against the other. */
function effectOf(share: number, f: Landscape, { x }: MeasuredPoint): Float64Array {
  const digits = x.map((entry) => share * Math.abs(entry));
  const effect = new Float64Array(f.n);
  for (let seed = 0; seed < PROBES; seed++) {
    const step = scattered(digits, seed);
    const [ahead, behind] = [1, -1].map((way) => f.at(along(x, way, step)).gradient);
    for (let i = 0; i < f.n; i++) effect[i] = Math.max(effect[i], Math.abs(ahead[i] - behind[i]) / 2 || 0);
  }
  return effect;
}

/** What an error in the 8th digit of x can do to each entry of the gradient. */
function leewayAt(f: Landscape, point: MeasuredPoint, sizes: Float64Array): Float64Array {
  const near = effectOf(ACCURACY, f, point);
  const far = effectOf(FURTHER * ACCURACY, f, point);
  return near.map((effect, i) => {
    const ofOwn = ACCURACY * Math.abs(point.x[i]) * sizes[i] || 0;
    // A jump at a kink or a pole does not grow with the step, and so excuses nothing.
    return Math.min(Math.max(effect, ofOwn), (8 * far[i]) / FURTHER);
  });
}

/** Undefined where the Hessian is indefinite, as at a saddle point, or is too dear to solve with. */
function newtonStep(systems: LinearSystems, { x, gradient }: MeasuredPoint): Float64Array | undefined {
  const { sizes, solve } = systems.at(x);
  const shift = sizes.map((size) => DAMPING * size || 1);
  const downhill = gradient.map((entry) => -entry);
  const solution = solve(shift, downhill, REDUCTION);
  return solution.outcome === 'converged' ? solution.x : undefined;
}

/** Where Newton's method goes from a point, and how far f falls on the way. */
function refined(f: Landscape, systems: LinearSystems, given: MeasuredPoint): [MeasuredPoint, fall: number] {
  let point = given;
  let fall = 0;
  for (let count = 0; count < MOST_STEPS && firstUnsettled(point) >= 0; count++) {
    const step = newtonStep(systems, point);
    const next = step && f.at(along(point.x, 1, step));
    if (!next || !isFinitePoint(next)) break;
    // Slopes show a fall that a constant in f would hide.
    fall -= (dot(point.gradient, step) + dot(next.gradient, step)) / 2;
    point = withRounding(f, next);
  }
  if (firstUnsettled(point) < 0) return [point, fall];
  // The steps never bring a variable back to exactly 0.
  const withZeros = withRounding(f, f.at(point.x.map((entry, i) => (given.x[i] === 0 ? 0 : entry))));
  return [firstUnsettled(withZeros) < 0 ? withZeros : point, fall];
}

function certifyAsGiven(
  f: Landscape,
  systems: LinearSystems,
  solution: Float64Array,
  start: Float64Array,
  advice: string,
): Certificate {
  const refusal = (cause: string, digits: string = 'at least 8'): BoxgenError =>
    fieldError(
      'base.solution',
      `is not stationary: ${cause}. Give the solution to ${digits} digits, and a 0 as 0, ${advice}.`,
      'not-stationary',
    );
  const given = withRounding(f, f.at(solution));
  let point = given;

  if (firstUnsettled(given) >= 0) {
    const { gradient, rounding } = given;
    const { sizes } = systems.at(solution);
    const leeway = leewayAt(f, given, sizes);
    const steep = gradient.findIndex(
      (entry, i) => !(Math.abs(entry) <= 2 * leeway[i] + SAFETY * rounding.gradient[i]),
    );
    if (steep >= 0) throw refusal(`component ${steep} of the gradient there is ${gradient[steep]}`);

    const [nearest, fall] = refined(f, systems, given);
    const moves = nearest.x.map((entry, i) => Math.abs(entry - solution[i]) * Math.sqrt(sizes[i]));
    // Solving for the largest move leaves a trace in the other variables.
    const trace = DAMPING * maxNorm(moves);
    const moved = moves.findIndex(
      (move, i) => (move - trace) * Math.sqrt(sizes[i]) > leeway[i] + rounding.gradient[i] / DAMPING,
    );
    if (moved >= 0) throw refusal(`Newton's method moves component ${moved} on to ${nearest.x[moved]}`);

    const noise = SAFETY * rounding.value;
    const isZero = Math.abs(nearest.value) <= AS_GOOD_AS_ZERO * fall + noise;
    if (fall > ACCURACY * Math.abs(given.value) + noise && !isZero)
      throw refusal(`f is ${given.value} there, but ${nearest.value} next to it`, 'more');
    point = nearest;
  }

  const certificate = certify(f, systems, point, start);
  if (certificate.kind === 'pole') throw refusal('it lies next to a pole or the tip of a cone');
  if (certificate.kind === 'valley') throw refusal('f falls along a valley that leads away from it', 'more');
  if (certificate.kind !== 'saturated') return certificate;
  throw fieldError(
    'base.solution',
    'is not stationary: the gradient vanishes there only because a function has saturated, as exp(-x) and tanh do in doubles.',
    'not-stationary',
  );
}

/** The point with 0 for each entry that is tiny, or is lost beside the largest, both as it stands and in its effect on f. */
function withoutCrumbs(x: Float64Array, sizes: Float64Array): Float64Array {
  const weighted = x.map((entry, i) => entry * Math.sqrt(sizes[i]));
  const plainLimit = ACCURACY * maxNorm(x);
  const weightedLimit = ACCURACY * maxNorm(weighted);
  const isCrumb = (i: number): boolean =>
    Math.abs(x[i]) <= SOLVERS_ZERO ||
    (Math.abs(x[i]) <= plainLimit && Math.abs(weighted[i]) <= weightedLimit);
  return x.map((entry, i) => (isCrumb(i) ? 0 : entry));
}

/**
 * A 0 has no digits, and solvers print it as 3e-17 or the like. So a solution that fails is tried again with such
 * entries as 0.
 * @param advice completes "Give the solution to at least 8 digits, ..."
 */
export function certifyGiven(
  f: Landscape,
  systems: LinearSystems,
  solution: Float64Array,
  start: Float64Array,
  advice: string,
): { x: Float64Array; certificate: Certificate } {
  const attempt = (x: Float64Array): Certificate | BoxgenError => {
    try {
      return certifyAsGiven(f, systems, x, start, advice);
    } catch (error) {
      if (error instanceof BoxgenError && error.code === 'not-stationary') return error;
      throw error;
    }
  };
  const first = attempt(solution);
  if (first instanceof BoxgenError || first.kind === 'unsettled') {
    const tidied = withoutCrumbs(solution, systems.at(solution).sizes);
    const second = tidied.some((entry, i) => entry !== solution[i]) ? attempt(tidied) : first;
    if (!(second instanceof BoxgenError)) return { x: tidied, certificate: second };
  }
  if (first instanceof BoxgenError) throw first;
  return { x: solution, certificate: first };
}
