// Where the Hessian is singular to rounding, the slope along a valley can be lost in the rounding that its steep sides
// cause in each entry of the gradient. Hessian products keep the two apart, and the values of f bear the slope out.
import { conjugateGradients, type Operator } from '../../linear-algebra/conjugate-gradients.js';
import { along, dot, maxNorm } from '../../linear-algebra/dense.js';
import type { Landscape, Point } from '../landscape.js';
import type { LocalHessian } from '../linear-systems.js';
import { roundingAt, SAFETY, type MeasuredPoint } from '../rounding.js';

/** Along a line of true minimisers, late iterates follow the noise. So early ones are tried as well. */
const ITERATIONS = [1, 2, 4, 8, 16, 64];
const REDUCTION = 1e-30;
/** Steps, as shares of the variables' lengths. A shorter one only polishes a minimiser such as that of x^4. */
const SHORTEST = 1e-4;
const LONGEST = 1e9;
const BORROWED = 1e-4;
/** Newton's step falls short in a well that is flatter than a parabola. */
const OVERSHOOT = 4;

function newtonSteps(f: Landscape, { x, gradient }: Point, hessian: LocalHessian): Float64Array[] {
  const multiply: Operator = (vector, out) => f.product(x, vector, out);
  const precondition = hessian.roughInverse();
  const unit = maxNorm(gradient);
  const downhill = gradient.map((entry) => -entry / unit);
  const steps: Float64Array[] = [];
  for (const iterations of ITERATIONS) {
    const solution = conjugateGradients(multiply, precondition, downhill, {
      reduction: REDUCTION,
      iterations,
    });
    steps.push(solution.x.map((entry) => unit * entry));
    if (solution.bending) steps.push(solution.bending.map((entry) => unit * entry));
    if (solution.outcome !== 'unfinished') break;
  }
  return steps;
}

/** A variable that starts at 0 and ends there has no length of its own, so each has a share of the longest in terms of f. */
function withBorrowed(lengths: Float64Array, { sizes }: LocalHessian): Float64Array {
  const longest = maxNorm(lengths.map((length, i) => length * Math.sqrt(sizes[i])));
  return lengths.map((length, i) =>
    sizes[i] > 0 ? Math.max(length, (BORROWED * longest) / Math.sqrt(sizes[i])) : length,
  );
}

function isLower(f: Landscape, other: Point, point: MeasuredPoint): boolean {
  const fall = point.value - other.value;
  const isBySlope = -dot(point.gradient, along(other.x, -1, point.x)) > fall / 2;
  if (!isBySlope || !(fall > SAFETY * point.rounding.value)) return false;
  return fall > SAFETY * roundingAt(f, other).value && !f.insight?.mayCrossPole(point.x, other.x);
}

/** A step worth mentioning that lowers f by more than its rounding, if one is found. */
export function stepDownValley(
  f: Landscape,
  point: MeasuredPoint,
  hessian: LocalHessian,
  ownLengths: Float64Array,
): Float64Array | undefined {
  if (maxNorm(point.gradient) === 0) return undefined;
  const lengths = withBorrowed(ownLengths, hessian);
  let lowest: Point = point;
  for (const step of newtonSteps(f, point, hessian)) {
    const length = maxNorm(step.map((entry, i) => entry / lengths[i]));
    for (let share = Math.min(OVERSHOOT, LONGEST / length); share * length >= SHORTEST; share /= 2) {
      const other = f.at(along(point.x, share, step));
      if (other.value < lowest.value && isLower(f, other, point)) lowest = other;
    }
  }
  return lowest === point ? undefined : along(lowest.x, -1, point.x);
}
