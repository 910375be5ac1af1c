import { factorOf, isHFunction } from '../spec/parse.js';
import type { CompleteSpec } from '../spec/types.js';
import { checkLength, perVariable, type PerVariable } from '../spec/values.js';
import { stream } from '../support/random.js';
import { chooseBox } from './box.js';
import { choosePartition } from './partition.js';
import { maskOf, select } from './select.js';
import { chooseAsToms774 } from './toms774.js';
import { FREE, type Constraints, type Domain } from './types.js';

function chooseMultipliers(
  multipliers: NonNullable<CompleteSpec['multipliers']>,
  spec: CompleteSpec,
  side: Int8Array,
): PerVariable {
  const active = maskOf(side, 'is not', FREE);
  const field = 'multipliers.degenerate';
  const degenerate = select(
    multipliers.degenerate,
    field,
    active,
    'is free: only an active bound can be degenerate',
    stream(spec.seed, field),
  );
  const ordinary = perVariable(multipliers.values, 'multipliers.values', spec);
  const small = perVariable(multipliers.degenerateValues, 'multipliers.degenerateValues', spec);
  return (i) => (degenerate[i] ? small(i) : ordinary(i));
}

function chooseWithoutFactor(
  spec: CompleteSpec,
  xbar: Float64Array,
  domain: Domain | undefined,
): Constraints {
  if (spec.toms774) return chooseAsToms774(spec.toms774, xbar);

  const side = choosePartition(spec.partition!, spec);
  const box = chooseBox(spec.bounds!, spec, side, xbar, domain);
  const h = spec.h!;
  if (isHFunction(h)) return { side, ...box, beta: (i) => h.derivative(0, i) };
  if (typeof h.kind !== 'string') checkLength('h.kind', h.kind, spec.n);
  return {
    side,
    ...box,
    beta: chooseMultipliers(spec.multipliers!, spec, side),
    h: { kind: h.kind, alpha: perVariable(h.alpha, 'h.alpha', spec) },
  };
}

/** The partition, box, multipliers and h of a spec, around xbar. The multipliers and alpha include its factor. */
export function chooseConstraints(
  spec: CompleteSpec,
  xbar: Float64Array,
  domain: Domain | undefined,
): Constraints {
  const constraints = chooseWithoutFactor(spec, xbar, domain);
  const factor = factorOf(spec);
  if (factor === 1) return constraints;
  const { beta, h } = constraints;
  return {
    ...constraints,
    beta: (i) => factor * beta(i),
    h: h && { kind: h.kind, alpha: (i) => factor * h.alpha(i) },
  };
}
