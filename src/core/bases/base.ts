import type { Box, Domain } from '../constraints/types.js';
import type { Smoothness } from '../formula/proofs/smoothness.js';
import type { Accuracy } from '../minimiser/accuracy.js';
import type { Pressure } from '../minimiser/certificate/settle.js';
import type { BaseSpec, Guarantee } from '../spec/types.js';
import { fieldError, type BoxgenError } from '../support/errors.js';
import type { PerVariable } from '../support/vectors.js';
import type { Evaluator } from '../wasm/evaluator.js';
import type { Blueprint } from '../wasm/layout.js';

export interface Claims {
  guarantee: Guarantee;
  convex: boolean;
  maybeSingular?: boolean;
}

/** A base's solution, in its own coordinates. */
export interface Minimum {
  x: Float64Array;
  accuracy: Accuracy;
  /** For a user's function, of which nothing is known beforehand. The result stands in place of the base's claims. */
  claimsOn?(box: Box, isWithinDomain: boolean): Claims;
}

/** A user's own box and the start of the search in it, both in the base's coordinates. */
export interface BoxSearch {
  box: Box;
  start: Float64Array;
  progress: (fraction: number) => void;
}

export interface MinimumOnBox extends Minimum {
  /** Absent where no variable has a multiplier. */
  pressure?: Pressure;
  /** Where a kink on a bound gives the gradient the slope from outside the box, the one from inside. */
  innerSlopes?: Map<number, number>;
}

export const cannotPlant = (name: string, advice: string = ''): BoxgenError =>
  fieldError(
    'solution',
    `cannot be planted in ${name}, which is not known to be convex: taking off a linear term could leave ` +
      `a saddle point or a maximum there. ${advice}`.trimEnd(),
    'not-convex',
  );

/** A base function at one size, wherever it came from. */
export interface Base extends Claims {
  /** For messages. */
  name: string;
  /** As the complete spec holds it. */
  spec: BaseSpec;
  blueprint: Blueprint;
  /** Gives the kernels their data. */
  load?(evaluator: Evaluator): void;
  start: PerVariable;
  /** These two are called on the bare base. The second is for a function that may yet prove convex, or not to be. */
  minimiser(evaluator: Evaluator, progress: (fraction: number) => void): Minimum;
  planted?(evaluator: Evaluator, x: Float64Array): Minimum;
  /** For a user's function. bounded-minimum.ts searches the others. */
  minimiserOn?(evaluator: Evaluator, search: BoxSearch): MinimumOnBox;
  /** Throws if no search on a box could be trusted. */
  checkSearchable?(): void;
  /** The user's own, in the problem's coordinates. */
  box?: Box;

  /** How a base that is not known to be convex could come to be. */
  convexityAdvice?: string;
  /** True unless the Hessian is known to be positive definite at the minimiser. */
  maybeSingular: boolean;
  /** The catalogue states its domains, and a formula shows its own. */
  domain?: Domain;
  smoothness?(): Smoothness;
  /** Whether the base is strictly convex within its domain. */
  convexWithinDomain?: boolean;
  warnings: string[];
}
