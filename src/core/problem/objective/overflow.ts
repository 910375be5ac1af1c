// Warns of a problem whose f is NaN or infinite where solvers will go.
import type { Box } from '../../constraints/types.js';
import { baseUnitsOf } from '../../judge/survey/units.js';
import { maxNorm } from '../../linear-algebra/dense.js';
import type { CompleteSpec, Gap } from '../../spec/types.js';
import { stream } from '../../support/random.js';
import { Op } from '../../wasm/boundary.js';
import type { Objective } from './objective.js';

/** Points tried times n. A large problem needs few, since any one variable can spoil a point. */
const BUDGET = 4000;
const MOST_POINTS = 64;
/** Within this many of its own units from xbar, and within its domain, every base of the catalogue is finite. */
const SAFE_REACH = 10;

function adviceFor({ box }: CompleteSpec): string {
  const remedy = box ? 'Use a smaller box or another start' : 'Use smaller gaps or a smaller transform.scale';
  return `Solvers may fail for that alone. ${remedy}.`;
}

function isSafeGap(gap: Gap | undefined): boolean {
  if (gap === undefined || gap === 'auto') return true;
  if (typeof gap === 'number') return gap <= SAFE_REACH;
  return typeof gap === 'object' && 'uniform' in gap && gap.uniform[1] <= SAFE_REACH;
}

/** Spares ordinary problems the cost of the search. */
function isKnownToBeFinite({ base, bounds, transform }: CompleteSpec): boolean {
  if (typeof base !== 'string' || !bounds || (transform?.scale ?? 1) !== 1) return false;
  return [bounds.gap, bounds.lowerGap, bounds.upperGap].every(isSafeGap);
}

function isFiniteAt(objective: Objective, x: Float64Array, gradient: Float64Array): boolean {
  const value = objective.valueAndDerivative(Op.Gradient, x, x, gradient);
  return Number.isFinite(value) && Number.isFinite(maxNorm(gradient));
}

function searchBox(
  objective: Objective,
  spec: CompleteSpec,
  { lower, upper }: Box,
  xbar: Float64Array,
  gradient: Float64Array,
): string[] {
  const baseUnit = baseUnitsOf(spec);
  const points = Math.min(Math.ceil(BUDGET / spec.n), MOST_POINTS);
  const x = new Float64Array(spec.n);
  let spoiled = 0;
  for (let count = 0; count < points; count++) {
    const draw = stream(count, 'overflow');
    for (let i = 0; i < x.length; i++) {
      const centre = xbar[i];
      const low = lower[i] > -Infinity ? lower[i] : centre - SAFE_REACH * baseUnit.at(i);
      const high = upper[i] < Infinity ? upper[i] : centre + SAFE_REACH * baseUnit.at(i);
      const share = draw(i);
      x[i] = (1 - share) * low + share * high;
    }
    if (!isFiniteAt(objective, x, gradient)) spoiled++;
  }
  if (spoiled === 0) return [];
  return [
    `f or its gradient is not finite at ${spoiled} of ${points} random points of the box. ${adviceFor(spec)}`,
  ];
}

export function overflowWarnings(
  objective: Objective,
  spec: CompleteSpec,
  box: Box,
  xbar: Float64Array,
  x0: Float64Array,
): string[] {
  const ordinary = isKnownToBeFinite(spec);
  const gradient = new Float64Array(ordinary ? 0 : spec.n);
  try {
    const startIsFinite = ordinary
      ? Number.isFinite(objective.value(x0))
      : isFiniteAt(objective, x0, gradient);
    if (!startIsFinite) return [`f or its gradient is not finite at the start. ${adviceFor(spec)}`];
    return ordinary ? [] : searchBox(objective, spec, box, xbar, gradient);
  } catch (error) {
    // A user's function may refuse some points, and the problem is still of use at the others.
    return [`f fails at a point of the box: ${error instanceof Error ? error.message : String(error)}`];
  }
}
