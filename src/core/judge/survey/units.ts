// The units in which the tolerances apply. The catalogue states its own, and own-units.ts measures a user's.
import { factorOf, isBaseFunction } from '../../spec/parse.js';
import type { CompleteSpec } from '../../spec/types.js';
import { perVariable } from '../../spec/values.js';
import { Compact } from '../../support/compact.js';
import { tabulate } from '../../support/vectors.js';
import { widthOf, type Subject } from './subject.js';

export interface Units {
  /** Of f. */
  value: number;
  /** What a variable's step is compared with. */
  unit: Compact;
  /** What its distance from xbar is compared with. */
  length: Compact;
  /** What its distance from a bound is compared with, to tell whether it is on it or beyond. */
  boundUnit: Compact;
  /** What turns its entry of the gradient into a step. */
  stiffness: Compact;
  /** What its unit would be, were the box wide. Numbers of this size may be added to it, and so round it. */
  wideUnit: Compact;
}

/** A box that is smaller than this share of a variable's unit is narrow, and its width becomes the unit. */
const NARROW = 1e-3;

/** One of the two fields of `transform` that have a number for each variable. */
function transformOf(spec: CompleteSpec, field: 'scale' | 'shift', absent: number): Compact {
  const given = spec.transform?.[field] ?? absent;
  if (typeof given === 'number') return Compact.uniform(spec.n, given);
  return Compact.of(tabulate(spec.n, perVariable(given, `transform.${field}`, spec)));
}

/** The step in x that `transform` makes a step of 1. */
export const baseUnitsOf = (spec: CompleteSpec): Compact =>
  transformOf(spec, 'scale', 1).map((scale) => 1 / Math.abs(scale));

/** The point that the base sees as 0. */
export const originOf = (spec: CompleteSpec): Compact => transformOf(spec, 'shift', 0);

/** The bases that boxgen supplies are of ordinary size. One that is made of the user's numbers may be of any. */
export function hasStatedUnits({ base }: CompleteSpec): boolean {
  if (typeof base === 'string') return true;
  const { name, spectrum } = base as { name?: unknown; spectrum?: unknown };
  return (
    !isBaseFunction(base) && (name === 'linear' || (name === 'quadratic' && typeof spectrum !== 'object'))
  );
}

export function statedUnits(subject: Subject): Units {
  const { spec, xbar } = subject;
  const origin = originOf(spec);
  const value = factorOf(spec);
  const wideUnit = baseUnitsOf(spec);
  const stiffness = wideUnit.map((wide) => value / wide / wide);
  const unit = new Compact(spec.n);
  const length = new Compact(spec.n);
  for (let i = 0; i < spec.n; i++) {
    const wide = wideUnit.at(i);
    // A fixed variable has no width to be measured in.
    const width = widthOf(subject, i) || Infinity;
    unit.set(i, width < NARROW * wide ? width : wide);
    length.set(i, Math.min(Math.max(wide, Math.abs(xbar[i] - origin.at(i))), width));
  }
  return { value, unit, length, boundUnit: unit, stiffness, wideUnit };
}
