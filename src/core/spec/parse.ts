import { BoxgenError, fieldError } from '../support/errors.js';
import { isObject, validate } from '../support/validate.js';
import { nearest, show } from '../support/wording.js';
import { withAdvice } from './advice.js';
import { BASE_NAMES } from './base-names.js';
import { checkConflicts } from './conflicts.js';
import { isFormulaBase, specSchema } from './schema.js';
import {
  MADE_TO_ORDER,
  type BaseSpec,
  type ChosenStart,
  type CompleteSpec,
  type Gap,
  type HFunction,
  type LinearBase,
  type OwnBase,
  type ResidualBase,
  type Spec,
  type Start,
} from './types.js';

const H_METHODS = ['value', 'derivative', 'secondDerivative'] as const;
/** Deeper than any field of a spec, so that a cycle ends. */
const DEEPEST = 6;

export const isBaseFunction = (base: unknown): base is OwnBase | ResidualBase =>
  isObject(base) &&
  !isFormulaBase(base) &&
  ['solution', 'value', 'gradient', 'residuals', 'jacobian'].some((key) => key in base);

/** A base with a value or a gradient goes by those, whatever other members it has. */
export const isResidualBase = (base: unknown): base is ResidualBase =>
  isBaseFunction(base) &&
  ('residuals' in base || 'jacobian' in base) &&
  !('value' in base || 'gradient' in base);

/** For a complete spec. */
export const isLinearBase = (base: BaseSpec): base is LinearBase =>
  isObject(base) && !isBaseFunction(base) && base.name === 'linear';

export const isHFunction = (h: unknown): h is HFunction =>
  isObject(h) && (H_METHODS.some((key) => key in h) || h.kind === 'custom');

export const holdsFunctions = ({ base, h }: CompleteSpec): boolean => isBaseFunction(base) || isHFunction(h);

/** A copy that JSON carries unchanged: no typed arrays, methods, -0, infinities or undefined fields. */
function asJson(value: unknown, depth: number = 0): unknown {
  if (typeof value === 'number') return Math.abs(value) === Infinity ? String(value) : value + 0;
  if (typeof value !== 'object' || value === null || depth > DEEPEST) return value;
  if (!isObject(value)) {
    const list = value as ArrayLike<unknown>;
    const copy = new Array<unknown>(list.length);
    for (let i = 0; i < list.length; i++) copy[i] = asJson(list[i], depth + 1);
    return copy;
  }
  // An assembled Hessian is welcome as a matrix, and has methods.
  const entries = Object.entries(value).filter(
    ([key, item]) => item !== undefined && !(key.startsWith('to') && typeof item === 'function'),
  );
  return Object.fromEntries(entries.map(([key, item]) => [key, asJson(item, depth + 1)]));
}

/** The marker makes a JSON copy, which loses the functions, fail loudly instead of meaning the default h. */
function ownH(h: HFunction): HFunction & { kind: 'custom' } {
  for (const method of H_METHODS) {
    if (typeof h[method] !== 'function') {
      throw fieldError(
        `h.${method}`,
        `must be a function (d, i) => number, but is ${show(h[method])}. Functions do not survive JSON.`,
      );
    }
  }
  return {
    kind: 'custom',
    value: h.value.bind(h),
    derivative: h.derivative.bind(h),
    secondDerivative: h.secondDerivative.bind(h),
  };
}

/** With a misspelt name the options look like unknown keys, but the name is the fault. */
function checkBaseName(base: unknown): void {
  if (!isObject(base) || typeof base.name !== 'string' || isBaseFunction(base) || isFormulaBase(base)) return;
  const names: readonly string[] = [...MADE_TO_ORDER, ...BASE_NAMES];
  const meant = nearest(base.name, names);
  if (meant === base.name.toLowerCase() || !MADE_TO_ORDER.includes(meant)) return;
  throw fieldError('base', `${show(base.name)} is unknown. Did you mean "${meant}"?`, 'unknown-base');
}

/** Only a formula has data. Without one, the base would be taken for another kind, and blamed for the wrong fault. */
function checkHasFormula(base: unknown): void {
  if (
    isObject(base) &&
    'data' in base &&
    !['formula', 'name', 'value', 'gradient', 'residuals'].some((key) => key in base)
  )
    throw fieldError('base.formula', 'is missing.');
}

/** Checks the shape of a spec, and copies it so that later changes to the input cannot reach the problem. */
export function parseSpec(input: unknown): Spec {
  if (!isObject(input))
    throw new BoxgenError(
      'invalid-spec',
      `A spec must be an object such as { base: "genrose", n: 100 }, but is ${show(input)}.`,
    );
  if (typeof input.version === 'number' && input.version > 1) {
    throw fieldError(
      'version',
      `is ${input.version}, but this boxgen reads specs of version 1. Upgrade boxgen.`,
      'unsupported-version',
    );
  }
  checkBaseName(input.base);
  checkHasFormula(input.base);
  const base = isBaseFunction(input.base) ? input.base : undefined;
  const h = isHFunction(input.h) ? ownH(input.h) : undefined;
  const data = asJson({ ...input, ...(base && { base: '' }), ...(h && { h: undefined }) });
  const spec = {
    ...withAdvice(() => validate<Spec>(specSchema, data, '', 'invalid-spec')),
    ...(base && { base }),
    ...(h && { h }),
  };

  checkConflicts(spec);
  return spec;
}

function completeH(h: Spec['h']): CompleteSpec['h'] {
  if (isHFunction(h)) return h;
  const { kind = 'cubic', alpha = 1 } = isObject(h)
    ? (h as Extract<Spec['h'], { alpha?: unknown }>)
    : { kind: h as 'cubic' | undefined };
  return { kind, alpha };
}

/** `relative: false` is left out, so that it names the same problem as a spec without it. */
function completeMultipliers({ relative, ...given }: Spec['multipliers'] = {}): CompleteSpec['multipliers'] {
  const defaults = { values: { uniform: [1, 10] }, degenerate: 0, degenerateValues: 0 } as const;
  return { ...defaults, ...given, ...(relative && { relative }) };
}

function completeConstraints(spec: Spec, gap: Gap): Partial<CompleteSpec> {
  const { box, toms774, partition, bounds, multipliers, h } = spec;
  if (box) return { box: { lower: '-Infinity', upper: 'Infinity', ...box } };
  if (toms774)
    return { toms774: { ...toms774, pair: Number(toms774.pair), asPublished: toms774.asPublished ?? false } };

  const share = partition?.lower === undefined && partition?.upper === undefined ? 0.25 : 0;
  return {
    partition: { lower: share, upper: share, placement: 'random', ...partition },
    bounds: { lower: 1, upper: 1, paired: false, gap, ...bounds },
    ...(!isHFunction(h) && { multipliers: completeMultipliers(multipliers) }),
    h: completeH(h),
  };
}

function completeEvaluation({
  outside = 'evaluate',
  noise,
}: NonNullable<Spec['evaluation']>): CompleteSpec['evaluation'] {
  return { outside, ...(noise && { noise: { value: 0, gradient: 0, relative: false, ...noise } }) };
}

/** What all of f is multiplied by. */
export const factorOf = ({ transform }: CompleteSpec): number => transform?.factor ?? 1;

export const warpOf = ({ transform }: Spec): number => transform?.warp ?? 0;

/** Whether boxgen works the start out. Otherwise the spec lists its entries. */
export const isChosenStart = (start: Start): start is ChosenStart =>
  typeof start === 'string' || 'onBounds' in start;

export const DEFAULT_SEED = 1;

/** Fills in the defaults, some of which depend on the base. */
export function completeSpec(
  spec: Spec,
  base: { spec: BaseSpec; n: number; hasDomain: boolean },
): CompleteSpec {
  const { solution, transform, evaluation } = spec;
  return {
    version: 1,
    ...(spec.label !== undefined && { label: spec.label }),
    base: base.spec,
    n: base.n,
    seed: spec.seed ?? DEFAULT_SEED,
    ...completeConstraints(spec, base.hasDomain ? 'auto' : { uniform: [1, 10] }),
    start: spec.start ?? 'projected',
    ...(solution !== undefined && { solution }),
    ...(transform && { transform: { shift: 0, scale: 1, ...transform } }),
    ...(evaluation && { evaluation: completeEvaluation(evaluation) }),
  };
}
