// Puts a base where the spec wants it: shifted, scaled, warped and multiplied, and with its minimiser found or planted.
import { cannotPlant, type Base, type Minimum } from '../../bases/base.js';
import type { StartContext } from '../../constraints/start.js';
import type { BaseTraits, Box } from '../../constraints/types.js';
import { EXACT } from '../../minimiser/accuracy.js';
import { factorOf, warpOf } from '../../spec/parse.js';
import type { CompleteSpec } from '../../spec/types.js';
import { perVariable } from '../../spec/values.js';
import { tabulate } from '../../support/vectors.js';
import { Evaluator } from '../../wasm/evaluator.js';
import { foundOnce, type SearchRecord } from './found.js';
import { traitsOf } from './traits.js';
import {
  boxInBase,
  changesVariables,
  drawTransform,
  moveDomain,
  moveMinimiser,
  moveStart,
  toBase,
  type Transform,
} from './transform.js';

/** A base before its solution is known. The start and the domain are in the problem's coordinates. */
export interface StandingBase extends Omit<StartContext, 'xbar'> {
  /** It evaluates the bare base until `moveEvaluator` is called, which needs xbar. */
  evaluator: Evaluator;
  transform: Transform | undefined;
  pointInBase(x: Float64Array): Float64Array;
  inBase(box: Box): Box;
  moveEvaluator(): void;
}

export interface PlacedBase extends StandingBase, StartContext {
  minimum: Minimum;
  /** To be asked before `moveEvaluator` is called. */
  traits: BaseTraits;
}

export function standBase(base: Base, spec: CompleteSpec, threads: number): StandingBase {
  const transformed = changesVariables(spec);
  const warped = warpOf(spec) > 0;
  const planted = spec.solution !== undefined;
  const evaluator = new Evaluator(base.blueprint, { transformed, warped, planted, threads });
  const transform = transformed ? drawTransform(spec, evaluator.transformRoom()) : undefined;
  base.load?.(evaluator);
  return {
    evaluator,
    transform,
    standard: transform ? moveStart(base.start, transform) : base.start,
    domain: transform && base.domain ? moveDomain(base.domain, transform) : base.domain,
    pointInBase: (x) => (transform ? x.map((entry, i) => toBase(transform, entry, i)) : x),
    inBase: (box) => (transform ? boxInBase(box, transform) : box),
    moveEvaluator(): void {
      if (transform) evaluator.transform(transform.shift, transform.scale);
      if (planted) evaluator.plant(evaluator.box.xbar);
      if (warped) evaluator.warp(warpOf(spec));
      if (factorOf(spec) !== 1) evaluator.multiplyBase(factorOf(spec));
    },
  };
}

export function placeBase(
  base: Base,
  spec: CompleteSpec,
  threads: number,
  progress: (fraction: number) => void,
  record?: SearchRecord,
): PlacedBase {
  if (spec.solution !== undefined && !base.convex && !base.planted)
    throw cannotPlant(base.name, base.convexityAdvice);
  const planted =
    spec.solution === undefined ? undefined : tabulate(spec.n, perVariable(spec.solution, 'solution', spec));
  const standing = standBase(base, spec, threads);
  const { evaluator, transform } = standing;
  const plantedInBase = planted && standing.pointInBase(planted);
  const minimum = foundOnce(record, () => {
    if (!planted) return base.minimiser(evaluator, progress);
    return base.planted?.(evaluator, plantedInBase!) ?? { x: planted, accuracy: EXACT };
  });

  const { xbar } = evaluator.box;
  if (minimum.x !== xbar) xbar.set(planted ?? minimum.x);
  if (transform && !planted) moveMinimiser(xbar, transform);
  return { ...standing, minimum, xbar, traits: traitsOf(base, spec, evaluator, transform, plantedInBase) };
}
