// Puts a base where the spec wants it: shifted, scaled and multiplied, and with its minimiser found or planted.
import type { Base } from '../bases/base.js';
import type { StartContext } from '../constraints/start.js';
import { factorOf } from '../spec/parse.js';
import type { CompleteSpec, Guarantee } from '../spec/types.js';
import { perVariable } from '../spec/values.js';
import { fieldError } from '../support/errors.js';
import { tabulate } from '../support/vectors.js';
import { Evaluator } from '../wasm/evaluator.js';
import { changesVariables, drawTransform, moveDomain, moveMinimiser, moveStart } from './transform.js';

/** The base in the problem's coordinates, as yet without h-terms. */
export interface PlacedBase extends StartContext {
  evaluator: Evaluator;
  guarantee: Guarantee;
}

export function placeBase(
  base: Base,
  spec: CompleteSpec,
  threads: number,
  progress: (fraction: number) => void,
): PlacedBase {
  if (spec.solution !== undefined && !base.convex) {
    throw fieldError(
      'solution',
      `cannot be planted in ${base.name}, which is not known to be convex: taking off a linear term could leave ` +
        `a saddle point or a maximum there. ${base.convexityAdvice ?? ''}`.trimEnd(),
      'not-convex',
    );
  }
  const planted =
    spec.solution === undefined ? undefined : tabulate(spec.n, perVariable(spec.solution, 'solution', spec));
  const transformed = changesVariables(spec);

  const evaluator = new Evaluator(base.kernel, { transformed, planted: planted !== undefined, threads });
  const transform = transformed ? drawTransform(spec, evaluator.transformRoom()) : undefined;
  base.load?.(evaluator);
  const found = planted ? { x: planted } : base.minimiser(evaluator, progress);
  const { xbar } = evaluator.box;
  if (found.x !== xbar) xbar.set(found.x);
  let { start: standard, domain } = base;
  if (transform) {
    evaluator.transform(transform.shift, transform.scale);
    if (!planted) moveMinimiser(xbar, transform);
    standard = moveStart(standard, transform);
    domain &&= moveDomain(domain, transform);
  }
  if (planted) evaluator.plant(xbar);
  if (factorOf(spec) !== 1) evaluator.multiplyBase(factorOf(spec));
  return { evaluator, xbar, standard, domain, guarantee: found.guarantee ?? base.guarantee };
}
