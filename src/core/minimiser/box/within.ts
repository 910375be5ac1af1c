// A function that may be undefined outside its box, as one that can be probed anywhere.
import { projectedOn } from '../../constraints/start.js';
import type { Box } from '../../constraints/types.js';
import type { Input } from '../../wasm/pass.js';
import { keepingLatest, productOf, type Bounds, type Landscape, type Point } from '../landscape.js';
import { interiorOf, liesIn, projected } from './bounds.js';

/** One number where all are the same, which spares a vector in every loop. */
function operandOf(f: Landscape, ends: Float64Array): Input {
  return liesIn([ends[0], ends[0]], ends) ? ends[0] : f.vectors.copy(ends);
}

function fixedVariablesOf({ lower, upper }: Box): number[] {
  const fixed = [];
  for (let i = 0; i < lower.length; i++) if (lower[i] === upper[i]) fixed.push(i);
  return fixed;
}

/** Outside the box this is Taylor's parabola from the nearest point in it, so that f itself is never called there. */
export function within(f: Landscape, box: Box): Landscape {
  const { vectors, diagonal, hessian, insight } = f;
  const bounds: Bounds = [operandOf(f, box.lower), operandOf(f, box.upper)];
  const fixed = fixedVariablesOf(box);
  let interior: Box | undefined;
  const offBoundary = (x: Float64Array): Float64Array => projectedOn((interior ??= interiorOf(box)), x);

  /** A fixed variable cannot step aside from an infinite curvature, and has no use for any. */
  function withoutFixed(entries: Float64Array): Float64Array {
    for (const i of fixed) entries[i] = 0;
    return entries;
  }

  function hasFiniteCurvature(x: Float64Array): boolean {
    if (f.isRough || (insight && !f.mayBeUneven)) return true;
    const largest = vectors.scoped(() => vectors.maxNorm(productOf(f, x, withoutFixed(vectors.filled(1)))));
    return Number.isFinite(largest);
  }

  /** Where the second derivatives for x are taken: in the box, and a hair inside if they are infinite on its boundary. */
  const curvaturePointOf = keepingLatest((x) => {
    const nearest = liesIn(bounds, x) ? x : projectedOn(box, x);
    return hasFiniteCurvature(nearest) ? nearest : offBoundary(x);
  });

  function product(x: Float64Array, v: Float64Array, out: Float64Array): void {
    f.product(curvaturePointOf(x), v, out);
    withoutFixed(out);
  }

  function outside(x: Float64Array): Point {
    const { value, gradient, x: nearest } = f.at(projected(bounds, x, vectors.take()));
    const beyond = vectors.along(x, -1, nearest);
    const response = vectors.take();
    product(x, beyond, response);
    const rise = vectors.dot(gradient, beyond) + vectors.dot(beyond, response) / 2;
    return { x, value: value + rise, gradient: vectors.along(gradient, 1, response) };
  }

  return {
    ...f,
    box,
    bounds,
    at: (x) => (liesIn(bounds, x) ? f.at(x) : vectors.scoped(() => outside(x))),
    product,
    insight: insight && {
      ...insight,
      // A pole on the boundary can be reached or left, but not crossed.
      mayCrossPole: (from, to, isPoleAt) =>
        Boolean(f.mayBeUneven) && insight.mayCrossPole(offBoundary(from), offBoundary(to), isPoleAt),
    },
    diagonal: diagonal && ((x) => withoutFixed(diagonal(curvaturePointOf(x)))),
    hessian: hessian && ((x) => hessian(curvaturePointOf(x))),
  };
}
