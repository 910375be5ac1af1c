// Judges a point against the known solution. docs/api.md states the rule.
import type { Constraints } from '../constraints/types.js';
import type { Guarantee } from '../spec/types.js';
import { stream } from '../support/random.js';
import { numberIn, optionalFields, validate } from '../support/validate.js';
import { checkInput, type ReadonlyVector } from '../support/vectors.js';
import { Op } from '../wasm/exports.js';
import { activeSetAt } from './active-set.js';
import type { Objective } from './objective.js';
import type { Status, Tolerances, Verdict } from './types.js';

/** All that is known of a problem. None of its arrays is ever handed out. */
export interface KnownProblem extends Constraints {
  objective: Objective;
  xbar: Float64Array;
  value: number;
  residual: number;
  guarantee: Guarantee;
  /** Whether f is convex on the box, and so has no stationary points but its global minimisers. */
  convex: boolean;
  /** Whether xbar is the only minimiser and f rises quadratically around it, so that a solver can get near it. */
  uniqueAndNonsingular: boolean;
}

const tolerance = numberIn('a number, 0 or more', 0, Infinity);
export const tolerancesSchema = optionalFields({
  gradient: tolerance,
  value: tolerance,
  distance: tolerance,
  feasibility: tolerance,
  active: tolerance,
});

/** Two values of f closer than this, relative to max(1, |f*|), are the same to rounding. */
const VALUE_ROUNDING = 1e-11;

export function withDefaults({
  gradient = 1e-5,
  value,
  distance,
  feasibility = 1e-9,
  active = 1e-8,
}: Tolerances): Required<Tolerances> {
  return {
    gradient,
    value: value ?? Math.max(1e-6, gradient / 10),
    distance: distance ?? Math.max(1e-3, 100 * gradient),
    feasibility,
    active,
  };
}

/** The gradient that a point a few ulps from xbar can have. No tolerance below it can be met. */
function roundingFloor({ objective, xbar, residual }: KnownProblem): number {
  const atXbar = new Float64Array(xbar.length);
  const draw = stream(0, 'rounding');
  const nearby = xbar.map((entry, i) => entry * (1 + (draw(i) < 0.5 ? -2 : 2) * Number.EPSILON));
  objective.derivative(Op.Gradient, xbar, xbar, atXbar);
  objective.derivative(Op.Gradient, nearby, nearby, nearby);
  return 2 * nearby.reduce((largest, entry, i) => Math.max(largest, Math.abs(entry - atXbar[i])), residual);
}

interface Measures {
  projectedGradientNorm: number;
  distance: number;
  relativeDistance: number;
  infeasibility: number;
  /** A bound on the value gap that the remaining gradient accounts for, were f convex between x and xbar. */
  explainedGap: number;
}

function measure(x: ReadonlyVector, gradient: Float64Array, { lower, upper, xbar }: KnownProblem): Measures {
  let projectedGradientNorm = 0;
  let distance = 0;
  let relativeDistance = 0;
  let infeasibility = 0;
  let explainedGap = 0;
  for (let i = 0; i < x.length; i++) {
    // Written without x - gradient, in which a small gradient would be lost beside a large x.
    const step = Math.abs(Math.min(Math.max(gradient[i], x[i] - upper[i]), x[i] - lower[i]));
    const apart = Math.abs(x[i] - xbar[i]);
    projectedGradientNorm = Math.max(projectedGradientNorm, step);
    distance = Math.max(distance, apart);
    relativeDistance = Math.max(relativeDistance, apart / Math.max(1, Math.abs(xbar[i])));
    infeasibility = Math.max(
      infeasibility,
      Number.isFinite(x[i]) ? Math.max(lower[i] - x[i], x[i] - upper[i]) : Math.abs(x[i]),
    );
    explainedGap += step * (apart + Math.abs(gradient[i]));
  }
  return { projectedGradientNorm, distance, relativeDistance, infeasibility, explainedGap };
}

export function verifier(known: KnownProblem): (x: ReadonlyVector, tolerances?: Tolerances) => Verdict {
  const n = known.xbar.length;
  const unit = Math.max(1, Math.abs(known.value));
  let floor: number | undefined;

  function judge(
    measures: Measures,
    gap: number,
    given: Tolerances,
    tolerances: Required<Tolerances>,
  ): Status {
    const { projectedGradientNorm, relativeDistance, infeasibility, explainedGap } = measures;
    if (!(infeasibility <= tolerances.feasibility)) return 'infeasible';
    if (!Number.isFinite(gap)) return 'not-stationary';

    const stationary = projectedGradientNorm <= tolerances.gradient;
    const atOtherLevel =
      !known.convex && gap > 2 * explainedGap + Math.max(VALUE_ROUNDING, given.value ?? 0) * unit;
    if (atOtherLevel) return stationary ? 'other-stationary-point' : 'not-stationary';

    const arrived =
      relativeDistance <= tolerances.distance ||
      (!known.uniqueAndNonsingular && gap <= tolerances.value * unit);
    return arrived && (stationary || projectedGradientNorm <= (floor ??= roundingFloor(known)))
      ? 'solved'
      : 'not-stationary';
  }

  return (x, given = {}) => {
    checkInput('x', x, n);
    const tolerances = withDefaults(
      validate<Tolerances>(tolerancesSchema, given, 'tolerances', 'invalid-argument'),
    );
    const gradient = new Float64Array(n);
    const value = known.objective.valueAndDerivative(Op.Gradient, x, x, gradient);
    const valueGap = value - known.value;
    const measures = measure(x, gradient, known);
    const { projectedGradientNorm, distance, infeasibility } = measures;
    const status = judge(measures, Math.abs(valueGap), given, tolerances);
    return {
      status,
      value,
      projectedGradientNorm,
      valueGap,
      distance,
      infeasibility,
      activeSet: activeSetAt(x, known, tolerances.active),
    };
  };
}
