// A solution that the user gives must be a stationary point to 8 digits, in x and in f.
import { along, dot, maxNorm } from '../../linear-algebra/dense.js';
import { BoxgenError, fieldError } from '../../support/errors.js';
import { isFinitePoint, type Landscape } from '../landscape.js';
import { sizesAt, type LinearSystems } from '../linear-systems.js';
import { isSettled, SAFETY, withRounding, type MeasuredPoint } from '../rounding-at-point.js';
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
/** A gradient at its rounding level excuses an error in x of up to this share of the variables' lengths. */
const EXCUSED = 1e-4;

/** How much each entry of the gradient changes when x changes by a share of itself, one way against the other. */
function effectOf(share: number, f: Landscape, { x }: MeasuredPoint): Float64Array {
  const digits = x.map((entry) => share * Math.abs(entry));
  const effect = new Float64Array(f.n);
  for (let seed = 0; seed < PROBES; seed++) {
    const step = f.vectors.scattered(digits, seed);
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
  for (let count = 0; count < MOST_STEPS && !isSettled(f, point); count++) {
    const step = newtonStep(systems, point);
    const next = step && f.at(along(point.x, 1, step));
    if (!next || !isFinitePoint(next)) break;
    // Slopes show a fall that a constant in f would hide.
    fall -= (dot(point.gradient, step) + dot(next.gradient, step)) / 2;
    point = withRounding(f, next);
  }
  if (isSettled(f, point)) return [point, fall];
  // The steps never bring a variable back to exactly 0.
  const withZeros = withRounding(f, f.at(point.x.map((entry, i) => (given.x[i] === 0 ? 0 : entry))));
  return [isSettled(f, withZeros) ? withZeros : point, fall];
}

type Refusal = (cause: string, digits?: string) => BoxgenError;

/** @param fall of f, from the given point to the nearest stationary one */
function checkValue(given: MeasuredPoint, nearest: MeasuredPoint, fall: number, refusal: Refusal): void {
  const noise = SAFETY * given.rounding.value;
  const isZero = Math.abs(nearest.value) <= AS_GOOD_AS_ZERO * fall + noise;
  if (fall > ACCURACY * Math.abs(given.value) + noise && !isZero)
    throw refusal(`f is ${given.value} there, but ${nearest.value} next to it`, 'more');
}

/** The stationary point that the given one agrees with, as far as the gradient can tell. It need be no minimiser. */
function nearestStationary(
  f: Landscape,
  systems: LinearSystems,
  given: MeasuredPoint,
  refusal: Refusal,
): MeasuredPoint {
  if (isSettled(f, given)) return given;
  const { x, gradient, rounding } = given;
  const sizes = sizesAt(f, x);
  const leeway = leewayAt(f, given, sizes);
  const steep = gradient.findIndex(
    (entry, i) => !(Math.abs(entry) <= 2 * leeway[i] + SAFETY * rounding.gradient[i]),
  );
  if (steep >= 0) throw refusal(`component ${steep} of the gradient there is ${gradient[steep]}`);

  const [nearest, fall] = refined(f, systems, given);
  const moves = nearest.x.map((entry, i) => Math.abs(entry - x[i]) * Math.sqrt(sizes[i]));
  // Solving for the largest move leaves a trace in the other variables.
  const trace = DAMPING * maxNorm(moves);
  const moved = moves.findIndex(
    (move, i) => (move - trace) * Math.sqrt(sizes[i]) > leeway[i] + rounding.gradient[i] / DAMPING,
  );
  if (moved >= 0) throw refusal(`Newton's method moves component ${moved} on to ${nearest.x[moved]}`);
  checkValue(given, nearest, fall, refusal);
  return nearest;
}

/** Whether x is within a share of some sizes from the point of a certificate, apart from that point's own errors. */
function agrees(
  f: Landscape,
  x: Float64Array,
  share: number,
  sizes: Float64Array,
  found: Certificate,
): boolean {
  const { vectors } = f;
  return vectors.scoped(() => {
    const allowed = vectors.along(found.errors ?? 0, share, vectors.abs(sizes));
    return vectors.largestRatio(vectors.along(found.point.x, -1, x), allowed) <= 1;
  });
}

function certifyAsGiven(
  f: Landscape,
  systems: LinearSystems,
  solution: Float64Array,
  start: Float64Array,
  advice: string,
): Certificate {
  const { vectors } = f;
  const refusal: Refusal = (cause, digits = 'at least 8') =>
    fieldError(
      'base.solution',
      `is not stationary: ${cause}. Give the solution to ${digits} digits, and a 0 as 0, ${advice}.`,
      'not-stationary',
    );
  const given = withRounding(f, f.at(solution));
  const direct = certify(f, systems, given, start, false);
  if (direct.errors && agrees(f, solution, ACCURACY, solution, direct)) {
    // Slopes show a fall that a constant in f would hide.
    const fall = vectors.dot(given.gradient, vectors.along(solution, -1, direct.point.x)) / 2;
    checkValue(given, direct.point, fall, refusal);
    return direct;
  }

  const nearest = nearestStationary(f, systems, given, refusal);
  const certificate = nearest === given ? direct : certify(f, systems, nearest, start, false);
  if (certificate.kind === 'pole') throw refusal('it lies next to a pole or the tip of a cone');
  if (
    certificate.kind === 'valley' ||
    !agrees(f, solution, EXCUSED, vectors.lengthsOf(solution, start), certificate)
  )
    throw refusal('f falls along a valley that leads away from it', 'more');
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
    const tidied = withoutCrumbs(solution, sizesAt(f, solution));
    const second = tidied.some((entry, i) => entry !== solution[i]) ? attempt(tidied) : first;
    if (!(second instanceof BoxgenError)) return { x: tidied, certificate: second };
  }
  if (first instanceof BoxgenError) throw first;
  return { x: solution, certificate: first };
}
