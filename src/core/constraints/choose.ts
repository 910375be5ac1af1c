import { factorOf, isHFunction } from '../spec/parse.js';
import type { CompleteSpec } from '../spec/types.js';
import { checkLength, perVariable } from '../spec/values.js';
import { fillWith, type PerVariable } from '../support/vectors.js';
import { chooseBox } from './box.js';
import { choosePartition } from './partition.js';
import { CHOSEN, eligibleWhere, select } from './select.js';
import { chooseAsToms774 } from './toms774.js';
import { FREE, type BaseTraits, type Constraints, type Domain, type Site } from './types.js';

function chooseMultipliers(
  multipliers: NonNullable<CompleteSpec['multipliers']>,
  spec: CompleteSpec,
  side: Int8Array,
): PerVariable {
  const ordinary = perVariable(multipliers.values, 'multipliers.values', spec);
  const small = perVariable(multipliers.degenerateValues, 'multipliers.degenerateValues', spec);
  if (multipliers.degenerate === 0) return ordinary;
  const active = eligibleWhere(side, 'is not', FREE);
  const field = 'multipliers.degenerate';
  const degenerate = select(
    multipliers.degenerate,
    field,
    active,
    'is free: only an active bound can be degenerate',
    spec.seed,
  );

  function fill(out: Float64Array, from: number): void {
    fillWith(out, ordinary, from);
    for (let k = 0; k < out.length; k++) if (degenerate[from + k] === CHOSEN) out[k] = small(from + k);
  }
  return Object.assign((i: number) => (degenerate[i] === CHOSEN ? small(i) : ordinary(i)), { fill });
}

const times =
  (a: PerVariable, b: PerVariable): PerVariable =>
  (i) =>
    a(i) * b(i);

function chooseWithoutFactor(
  spec: CompleteSpec,
  site: Site,
  domain: Domain | undefined,
  traits: BaseTraits,
): Constraints {
  if (spec.toms774) return chooseAsToms774(spec.toms774, site);

  const { side, lower, upper } = site;
  choosePartition(spec.partition!, spec, side, traits);
  chooseBox(spec.bounds!, spec, site, domain);
  const h = spec.h!;
  if (isHFunction(h)) return { side, lower, upper, beta: (i) => h.derivative(0, i) };
  if (typeof h.kind !== 'string') checkLength('h.kind', h.kind, spec.n);
  const drawn = chooseMultipliers(spec.multipliers!, spec, side);
  return {
    side,
    lower,
    upper,
    beta: spec.multipliers!.relative ? times(drawn, traits.scale()) : drawn,
    h: { kind: h.kind, alpha: perVariable(h.alpha, 'h.alpha', spec) },
  };
}

/** The partition, box, multipliers and h of a spec, around xbar. The multipliers and alpha include its factor. */
export function chooseConstraints(
  spec: CompleteSpec,
  site: Site,
  domain: Domain | undefined,
  traits: BaseTraits,
): Constraints {
  const constraints = chooseWithoutFactor(spec, site, domain, traits);
  const factor = factorOf(spec);
  if (factor === 1) return constraints;
  const { beta, h } = constraints;
  return {
    ...constraints,
    beta: (i) => factor * beta(i),
    h: h && { kind: h.kind, alpha: (i) => factor * h.alpha(i) },
  };
}
