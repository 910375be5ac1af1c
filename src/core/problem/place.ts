// Puts a base where the spec wants it: shifted, scaled and multiplied, and with its minimiser found or planted.
import type { Base } from '../bases/base.js';
import type { StartContext } from '../constraints/start.js';
import type { Domain } from '../constraints/types.js';
import { factorOf } from '../spec/parse.js';
import type { CompleteSpec, Guarantee } from '../spec/types.js';
import { perVariable } from '../spec/values.js';
import { fieldError } from '../support/errors.js';
import { fillWith, tabulate } from '../support/vectors.js';
import { Evaluator } from '../wasm/evaluator.js';

/** The base in the problem's coordinates, as yet without h-terms. */
export interface PlacedBase extends StartContext {
  evaluator: Evaluator;
  guarantee: Guarantee;
}

export interface Transform {
  shift: Float64Array;
  scale: Float64Array;
}

/** How far rounding xbar may move the base's minimiser, relative to max(1, its size). */
const WORST_ROUNDING = 1e-9;

export function drawTransform(spec: CompleteSpec): Transform | undefined {
  if (!spec.transform) return undefined;
  const isFactorAlone =
    spec.transform.factor !== undefined && spec.transform.shift === 0 && spec.transform.scale === 1;
  if (isFactorAlone) return undefined;
  const shift = tabulate(spec.n, perVariable(spec.transform.shift, 'transform.shift', spec));
  const scale = tabulate(spec.n, perVariable(spec.transform.scale, 'transform.scale', spec));
  if (scale.includes(0))
    throw fieldError('transform.scale', `must not be 0, but is for variable ${scale.indexOf(0)}.`);
  return { shift, scale };
}

function moveMinimiser(minimiser: Float64Array, { shift, scale }: Transform): void {
  fillWith(minimiser, (i) => {
    const y = minimiser[i];
    const x = shift[i] + y / scale[i];
    if (Math.abs(scale[i] * (x - shift[i]) - y) <= WORST_ROUNDING * Math.max(1, Math.abs(y))) return x;
    throw fieldError(
      'transform',
      `gives variable ${i} the shift ${shift[i]} and the scale ${scale[i]}, with which no double is near enough ` +
        'to the solution. Keep |shift * scale| below about 1e6.',
    );
  });
}

function moveDomain(domain: Domain, { shift, scale }: Transform): Domain {
  const limit =
    (sameWay: 'lower' | 'upper', reversed: 'lower' | 'upper') =>
    (i: number): number =>
      shift[i] + domain[scale[i] > 0 ? sameWay : reversed](i) / scale[i];
  return { ...domain, lower: limit('lower', 'upper'), upper: limit('upper', 'lower') };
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
  const transform = drawTransform(spec);

  const evaluator = new Evaluator(base.kernel, {
    transformed: transform !== undefined,
    planted: planted !== undefined,
    threads,
  });
  base.load?.(evaluator);
  const found = planted ? { x: planted } : base.minimiser(evaluator, progress);
  const { xbar } = evaluator.box;
  if (found.x !== xbar) xbar.set(found.x);
  let { start: standard, domain } = base;
  if (transform) {
    evaluator.transform(transform.shift, transform.scale);
    if (!planted) moveMinimiser(xbar, transform);
    standard = (i) => transform.shift[i] + base.start(i) / transform.scale[i];
    domain &&= moveDomain(domain, transform);
  }
  if (planted) evaluator.plant(xbar);
  if (factorOf(spec) !== 1) evaluator.multiplyBase(factorOf(spec));
  return { evaluator, xbar, standard, domain, guarantee: found.guarantee ?? base.guarantee };
}
