// The problem that points are judged on.
import { FREE, type Constraints } from '../../constraints/types.js';
import type { CompleteSpec } from '../../spec/types.js';
import type { ReadonlyVector } from '../../support/vectors.js';
import { Op } from '../../wasm/boundary.js';
import type { Evaluator } from '../../wasm/evaluator.js';

/** None of its arrays is ever handed out. */
export interface Subject extends Constraints {
  spec: CompleteSpec;
  objective: Pick<Evaluator, 'value' | 'derivative' | 'valueAndDerivative'>;
  xbar: Float64Array;
  /** How far each entry may be from the true solution. Absent where xbar is exact, or has no such bound. */
  errors?: Float64Array;
  /** Of `multipliersOf`, made when they are first needed. */
  multipliers: () => Float64Array;
  value: number;
  /** x0, projected on the box. */
  start: () => Float64Array;
  /** The start that the spec lists, or else the base's own. Unlike a drawn one, it tells what sizes the user expects. */
  guess: () => Float64Array;
  /** Whether f has no stationary points but its global minimisers. That does not make it convex. */
  oneLevel: boolean;
  isUnique: boolean;
  /** Whether no point of the box is claimed to be lower than xbar. */
  isGlobal: boolean;
  /** Whether f is known to rise quadratically around xbar, so that a solver can get near it. */
  isNonsingular: boolean;
  /** Whether the gradient on a bound may be the slope from outside the box. */
  mayHaveKinks: boolean;
}

/** What the judge borrows from the problem's evaluator. */
export type Room = Pick<Evaluator, 'spareVector' | 'spareBytes' | 'withoutWarp' | 'lending'>;

/** 0 for a free variable. */
export function multipliersOf({ side, beta }: Constraints): Float64Array {
  const multipliers = new Float64Array(side.length);
  for (let i = 0; i < side.length; i++) if (side[i] !== FREE) multipliers[i] = beta(i);
  return multipliers;
}

export const widthOf = ({ lower, upper }: Subject, i: number): number => upper[i] - lower[i];

export const withinBounds = ({ lower, upper }: Subject, i: number, entry: number): number =>
  Math.min(Math.max(entry, lower[i]), upper[i]);

/** A step from x, or one to the side with more room if that step would leave the box. */
export function steppedInside({ lower, upper }: Subject, i: number, x: number, step: number): number {
  if (lower[i] <= x + step && x + step <= upper[i]) return x + step;
  const length = Math.abs(step);
  return upper[i] - x >= x - lower[i] ? Math.min(x + length, upper[i]) : Math.max(x - length, lower[i]);
}

export function gradientAt(
  { objective }: Subject,
  x: ReadonlyVector,
  out: Float64Array = new Float64Array(x.length),
): Float64Array {
  objective.derivative(Op.Gradient, x, x, out);
  return out;
}
