// What regions and relative multipliers read off the bare base.
import type { Base } from '../../bases/base.js';
import { graphOf } from '../../constraints/regions.js';
import type { BaseTraits } from '../../constraints/types.js';
import { isBaseFunction } from '../../spec/parse.js';
import type { CompleteSpec } from '../../spec/types.js';
import { fieldError } from '../../support/errors.js';
import { once } from '../../support/once.js';
import { tabulate, type PerVariable } from '../../support/vectors.js';
import type { Evaluator } from '../../wasm/evaluator.js';
import { scaleAt, type Transform } from './transform.js';

/** The base's scale must be this many times its rounding, so that a stored spec keeps its multipliers. */
const LEAST_OVER_ROUNDING = 1e6;

function meanDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] - b[i]);
  return sum / a.length;
}

/** The mean size of the gradient's entries at the standard start. Planting takes the gradient at the planted point off. */
function scaleOf(base: Base, evaluator: Evaluator, planted: Float64Array | undefined): number {
  const gradientAt = (x: Float64Array): Float64Array => evaluator.borrowGradient(x).gradient.slice();
  const start = tabulate(evaluator.n, base.start);
  const gradient = gradientAt(start);
  const scale = meanDistance(gradient, planted ? gradientAt(planted) : new Float64Array(evaluator.n));
  const rounding = meanDistance(gradient, gradientAt(start.map((entry) => entry * (1 - Number.EPSILON))));
  if (Number.isFinite(scale) && scale > LEAST_OVER_ROUNDING * rounding) return scale;
  throw fieldError(
    'multipliers.relative',
    `takes its scale from the gradient of ${base.name} at its standard start, but that is ` +
      `${Number.isFinite(scale + rounding) ? '0 or too close to rounding' : 'not finite'}. ` +
      'Give absolute multipliers, or give a base of your own another base.start.',
  );
}

/** @param planted the planted solution, in the base's coordinates */
export function traitsOf(
  base: Base,
  spec: CompleteSpec,
  evaluator: Evaluator,
  transform: Transform | undefined,
  planted: Float64Array | undefined,
): BaseTraits {
  const statesNoPattern = isBaseFunction(spec.base) && !spec.base.hessianPattern;
  const hasPattern = !statesNoPattern && evaluator.hessianEntries < Infinity;
  return {
    graph: once(() => graphOf(hasPattern ? evaluator.pattern() : undefined, spec.n)),
    scale: once((): PerVariable => {
      const scale = scaleOf(base, evaluator, planted);
      return (i) => (transform ? scale * Math.abs(scaleAt(transform, i)) : scale);
    }),
  };
}
