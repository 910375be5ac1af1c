// The limits of a formula, as docs/formulas.md states them.
import { fieldError, BoxgenError } from '../../support/errors.js';
import { grouped } from '../../support/wording.js';

export const LIMITS = {
  characters: 100_000,
  'brackets within each other': 100,
  'sums within each other': 16,
  'levels of nesting, with definitions written out': 500,
  'operations, with definitions and derivatives written out': 200_000,
  'operations in one term, with its derivatives': 40_000,
  // The most that WebAssembly engines take for one function.
  'bytes of code for one term': 7_654_321,
  terms: 1_000_000_000,
  'terms in sums of data alone': 100_000_000,
  residuals: 100_000_000,
  'ranges of an innermost index': 20_000_000,
  'values of inner sums': 10_000_000,
  'stored subscripts and coefficients': 100_000_000,
} as const;

export type Limit = keyof typeof LIMITS;

export function beyond(limit: Limit, field: string = 'base.formula'): BoxgenError {
  return fieldError(field, `is too large: the limit is ${grouped(LIMITS[limit])} ${limit}.`, 'too-large');
}

/** Whether an error says that a formula, or one of its terms, has too many operations. */
export const isPastOperations = (error: unknown): boolean =>
  error instanceof BoxgenError &&
  error.code === 'too-large' &&
  / (operations|bytes of code)/.test(error.message);

export function checkLimit(limit: Limit, count: number): void {
  if (!(count <= LIMITS[limit])) throw beyond(limit);
}

/** A count that is refused once it passes its limit. */
export class Allowance {
  private readonly limit: Limit;
  private left: number;

  constructor(limit: Limit) {
    this.limit = limit;
    this.left = LIMITS[limit];
  }

  spend(count: number): void {
    this.left -= count;
    if (!(this.left >= 0)) throw beyond(this.limit);
  }
}

/** Work that ends within this many steps is too short to be worth a census. */
const STEPS_BEFORE_CENSUS = 200_000;

/** Calls for a census once, when work has turned out to be long. A fault that the work meets earlier comes first. */
export class Patience {
  private readonly takeCensus: () => void;
  private left = STEPS_BEFORE_CENSUS;

  constructor(takeCensus: () => void) {
    this.takeCensus = takeCensus;
  }

  step(count: number = 1): void {
    if (this.left <= 0) return;
    this.left -= count;
    if (this.left <= 0) this.takeCensus();
  }
}
