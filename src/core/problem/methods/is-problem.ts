import { fieldError } from '../../support/errors.js';
import { isObject } from '../../support/validate.js';
import { show } from '../../support/wording.js';
import type { Problem } from './types.js';

/** By its look, so that a problem from the other module format of this package passes too. */
export const isProblem = (value: unknown): value is Problem =>
  isObject(value) && typeof value.verify === 'function' && isObject(value.solution);

export function checkProblem(value: unknown): asserts value is Problem {
  if (!isProblem(value))
    throw fieldError('problem', `must be a result of generate(), but is ${show(value)}.`, 'invalid-argument');
}
