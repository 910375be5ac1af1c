// The units in which the tolerances apply. The catalogue states its own, and own-units.ts measures a user's.
import { factorOf } from '../../spec/parse.js';
import type { CompleteSpec } from '../../spec/types.js';
import { perVariable } from '../../spec/values.js';
import { compactly, entryOf, type Compact } from '../../support/compact.js';
import type { PerVariable } from '../../support/vectors.js';
import { widthOf, type Subject } from './subject.js';

export interface Units {
  /** Of f. */
  value: number;
  /** What a variable's step is compared with. */
  unit: Compact;
  /** What its distance from xbar is compared with. */
  length: Compact;
  /** What turns its entry of the gradient into a step. */
  stiffness: Compact;
  /** What its unit would be, were the box wide. Numbers of this size may be added to it, and so round it. */
  wideUnit: Compact;
}

/** A box that is smaller than this share of a variable's unit is narrow, and its width becomes the unit. */
const NARROW = 1e-3;

/** The step in x that `transform` makes a step of 1. */
export function baseUnitsOf(spec: CompleteSpec): Compact {
  const scale = perVariable(spec.transform?.scale ?? 1, 'transform.scale', spec);
  return compactly(spec.n, (i) => 1 / Math.abs(scale(i)));
}

/** The point that the base sees as 0. */
export const originOf = (spec: CompleteSpec): PerVariable =>
  perVariable(spec.transform?.shift ?? 0, 'transform.shift', spec);

/** The bases that boxgen supplies are of ordinary size. One that is made of the user's numbers may be of any. */
export function hasStatedUnits({ base }: CompleteSpec): boolean {
  if (typeof base === 'string') return true;
  const { name, spectrum } = base as { name?: unknown; spectrum?: unknown };
  return name === 'quadratic' && typeof spectrum !== 'object';
}

export function statedUnits(subject: Subject): Units {
  const { spec, xbar } = subject;
  const { n } = spec;
  const origin = originOf(spec);
  const value = factorOf(spec);
  const wideUnit = baseUnitsOf(spec);
  const wide = (i: number): number => entryOf(wideUnit, i);
  // A fixed variable has no width to be measured in.
  const width = (i: number): number => widthOf(subject, i) || Infinity;
  return {
    value,
    unit: compactly(n, (i) => (width(i) < NARROW * wide(i) ? width(i) : wide(i))),
    length: compactly(n, (i) => Math.min(Math.max(wide(i), Math.abs(xbar[i] - origin(i))), width(i))),
    stiffness:
      typeof wideUnit === 'number' ? value / wideUnit / wideUnit : wideUnit.map((u) => value / u / u),
    wideUnit,
  };
}
