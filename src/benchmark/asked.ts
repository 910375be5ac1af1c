// What a solver is asked for. It sees only the plain gradient and its own steps, and must not be failed for meeting them.
import { uncounted } from '../core/analysis/uncounted.js';
import { FREE } from '../core/constraints/types.js';
import { conjugateGradients, type Operator } from '../core/linear-algebra/conjugate-gradients.js';
import { diagonalOf } from '../core/problem/diagonal.js';
import { MOST_TRIED } from '../core/problem/left-behind.js';
import type { Yardstick } from '../core/problem/passes.js';
import { multiplierAt } from '../core/problem/products.js';
import { mayHoldScale, plainGradientUnit } from '../core/problem/scale.js';
import type { Problem, Tolerances, Verdict } from '../core/problem/types.js';
import { withDefaults } from '../core/problem/verify.js';
import { stream } from '../core/support/random.js';
import { tabulate } from '../core/support/vectors.js';
import { ASKED_SHARE } from './run-types.js';
import { derivativesOf, yardstickOf } from './yardstick.js';

export interface Asked {
  /** For the max norm of the plain projected gradient. */
  tolerance: number;
  /** For the last step of a method that has no gradient. It does not depend on the scale of f. */
  stepTolerance: number;
}

/** A point that is known to fail must miss the tolerance by this factor. */
const MARGIN = 10;
/** A line from xbar is searched at its length halved up to so many times, starting where most problems are solved. */
const MOST_HALVINGS = 64;
const FIRST_HALVINGS = 36;
/** A flat direction takes up to n products, so it is sought up to this n only. */
const LARGEST_SEARCHED = 10_000;
/** The squared residual, relative to the first, at which a direction is flat enough. */
const REDUCTION = 1e-4;
/** The same where a flat direction may hold only a few of the variables, and so a small share of the residual. */
const FINE_REDUCTION = 1e-8;
/** Of a difference for the curvature, in lengths. */
const DIFFERENCE_STEP = 1e-4;
/** A method's last steps are far shorter than the distance that it has left. */
const STEP_SHARE = 1e-4;

/** Steps from xbar that are long for the gradient that they give the free variables. The longest entry is one length. */
function flatSteps(problem: Problem, yardstick: Yardstick): Float64Array[] {
  const { n } = problem;
  const { xbar, side, baseUnit, length } = yardstick;
  const isFree = tabulate(n, (i) => +(side[i] === FREE));
  const multiply = multiplierAt(derivativesOf(problem), xbar, yardstick);
  const multiplyFree: Operator = (vector, out) => {
    const product = multiply(vector);
    for (let i = 0; i < n; i++) out[i] = isFree[i] * product[i];
  };
  const unchanged: Operator = (vector, out) => out.set(vector);
  function stepWith(gradient: (i: number) => number, reduction: number): Float64Array {
    const rightSide = tabulate(n, (i) => isFree[i] * gradient(i));
    const { x } = conjugateGradients(multiplyFree, unchanged, rightSide, { reduction, iterations: n });
    const step = x.map((entry, i) => entry * baseUnit[i]);
    const longest = step.reduce((most, entry, i) => Math.max(most, Math.abs(entry) / length[i]), 0);
    return step.map((entry) => entry / longest || 0);
  }

  // An even gradient finds a smooth sag, but misses a flat direction whose entries cancel. A random one has a share of
  // every direction, and the signs of its step are the gradient that favours the flattest.
  const draw = stream(0, 'flat step');
  const ofRandom = stepWith((i) => draw(i) - 0.5, FINE_REDUCTION);
  return [stepWith(() => 1, REDUCTION), stepWith((i) => Math.sign(ofRandom[i]), FINE_REDUCTION)];
}

/** Steps along single free variables, those of least curvature. Each is held to its own weight, which other lines hide. */
function lightSteps(problem: Problem, yardstick: Yardstick): Float64Array[] {
  const { n, x0, partition } = problem;
  const { xbar, length } = yardstick;
  const source = { ...yardstick, ...derivativesOf(problem) };
  const diagonal = diagonalOf(source, xbar, (i) => DIFFERENCE_STEP * length[i]);
  const curvatureOf = (i: number): number => diagonal[i] * length[i] * length[i];
  const lightestFirst = [...partition.free].sort((i, j) => curvatureOf(i) - curvatureOf(j));
  return lightestFirst.slice(0, MOST_TRIED).map((i) => {
    const step = new Float64Array(n);
    step[i] = x0[i] < xbar[i] ? -length[i] : length[i];
    return step;
  });
}

/** Another stationary point is no failure, and no tolerance could rule out a gradient of 0. */
const failingGradient = ({ status, projectedGradientNorm }: Verdict): number =>
  status === 'not-stationary' && projectedGradientNorm > 0 ? projectedGradientNorm : Infinity;

/**
 * The gradient at the first point of a line from xbar that fails.
 * @param harmless the search ends with Infinity once a point with a gradient this large is solved
 */
function firstFailingGradient(verdictAt: (share: number) => Verdict, harmless: number): number {
  let gradient = Infinity;
  let failing = -1;
  let solved = MOST_HALVINGS;
  for (let halvings = FIRST_HALVINGS; solved - failing > 1;) {
    const verdict = verdictAt(2 ** -halvings);
    const excess = verdict.projectedGradientNorm / harmless;
    if (verdict.status === 'solved') {
      if (excess >= 1) return Infinity;
      solved = halvings;
    } else {
      failing = halvings;
      gradient = failingGradient(verdict);
    }
    // The gradient mostly halves with the distance, which tells where it is just harmless.
    const guess = halvings + Math.floor(Math.log2(excess));
    halvings = failing < guess && guess < solved ? guess : (failing + solved) >> 1;
  }
  return gradient;
}

function toleranceOf(problem: Problem, yardstick: Yardstick, tolerances: Required<Tolerances>): number {
  const { n, project, verify } = problem;
  const { xbar } = yardstick;
  const start = project(problem.x0);
  const atStart = verify(start, tolerances);
  const unit = plainGradientUnit(yardstick, yardstick, atStart.projectedGradientNorm);
  const usual = ASKED_SHARE * tolerances.gradient * unit;

  // Where f is flat, a point may meet that and still be too far away. The likeliest such points are tried.
  const steps = [tabulate(n, (i) => start[i] - xbar[i])];
  if (n <= LARGEST_SEARCHED) {
    steps.push(...uncounted(problem, (exact) => flatSteps(exact, yardstick)));
    if (mayHoldScale(problem.spec))
      steps.push(...uncounted(problem, (exact) => lightSteps(exact, yardstick)));
  }
  const x = new Float64Array(n);
  const failing = steps.map((step) =>
    firstFailingGradient((share) => {
      for (let i = 0; i < n; i++) x[i] = xbar[i] + share * step[i];
      return verify(project(x, x), tolerances);
    }, MARGIN * usual),
  );
  return Math.min(usual, Math.min(failingGradient(atStart), ...failing) / MARGIN);
}

export function askedOf(problem: Problem, given: Tolerances = {}): Asked {
  const tolerances = withDefaults(given);
  const yardstick = yardstickOf(problem);
  const leastUnit = yardstick.unit.reduce((least, unit) => Math.min(least, unit));
  return {
    tolerance: toleranceOf(problem, yardstick, tolerances),
    stepTolerance: STEP_SHARE * tolerances.gradient * leastUnit,
  };
}
