// f as a sum of squares: the residuals of the base, and one more for each active variable.
import { inTheWay, rowsOfBase } from '../../bases/rows.js';
import { FREE, type Constraints } from '../../constraints/types.js';
import { warpOf } from '../../spec/parse.js';
import type { CompleteSpec } from '../../spec/types.js';
import { ResidualEvaluator, type HRows } from '../../wasm/residual-evaluator.js';
import { changesVariables, drawTransform } from '../layout/transform.js';

function otherThanSquares({ side, h }: Constraints): string | undefined {
  if (!h) return 'your own function';
  if (typeof h.kind === 'string') return h.kind === 'square' ? undefined : `"${h.kind}"`;
  const other = h.kind.findIndex((kind, i) => side[i] !== FREE && kind !== 'square');
  return other < 0 ? undefined : `"${h.kind[other]}" for variable ${other}`;
}

/** Throws for a field, other than the base, that makes f something else than a sum of squares. */
function checkFields(spec: CompleteSpec, constraints: Constraints): void {
  if (spec.toms774)
    throw inTheWay('toms774', 'has no h-terms that are squares. Use partition, bounds and h: "square".');
  const otherH = spec.box ? undefined : otherThanSquares(constraints);
  if (otherH) throw inTheWay('h', `is ${otherH}. Use h: "square", or your own box.`);
  if (spec.solution !== undefined)
    throw inTheWay('solution', 'takes a linear term off the base. Move xbar with transform.shift.');
  const { noise } = spec.evaluation ?? {};
  if (noise && noise.value + noise.gradient > 0)
    throw inTheWay(
      'evaluation.noise',
      'disturbs f and its gradient, and no residuals would add up to those.',
    );
}

/** The square of slope d + offset has the derivative beta at d = 0, and the second derivative 2 alpha. */
export function rowOfSquare(beta: number, alpha: number): { slope: number; offset: number } {
  const slope = Math.sqrt(alpha);
  return { slope, offset: beta === 0 ? 0 : beta / (2 * slope) };
}

export function hRowsOf({ side, beta, h }: Constraints, xbar: Float64Array): HRows {
  const active = h
    ? new Int32Array(side.length).map((_, i) => i).filter((i) => side[i] !== FREE)
    : new Int32Array(0);
  const slopes = new Float64Array(active.length);
  const centres = new Float64Array(active.length);
  const offsets = new Float64Array(active.length);
  active.forEach((i, t) => {
    const { slope, offset } = rowOfSquare(side[i] * beta(i), h!.alpha(i));
    slopes[t] = slope;
    centres[t] = xbar[i];
    offsets[t] = offset;
  });
  return { active, slopes, centres, offsets };
}

/** Throws an error that names what is in the way, where f is no sum of squares. */
export function residualEvaluatorOf(
  spec: CompleteSpec,
  constraints: Constraints,
  xbar: Float64Array,
): ResidualEvaluator {
  checkFields(spec, constraints);
  const changes = { transformed: changesVariables(spec), warped: warpOf(spec) > 0 };
  const evaluator = new ResidualEvaluator(rowsOfBase(spec), hRowsOf(constraints, xbar), changes);
  if (changes.transformed) {
    const { shift, scale } = drawTransform(spec, evaluator.transformRoom());
    evaluator.transform(shift, scale);
  }
  if (changes.warped) {
    evaluator.box.xbar.set(xbar);
    evaluator.warp(warpOf(spec));
  }
  return evaluator;
}
