// A solver's own settings, which are stored with its runs.
import { fieldError } from '../../core/support/errors.js';
import { isObject } from '../../core/support/validate.js';
import { show } from '../../core/support/wording.js';

/** What every solver is given, and what decides it. */
const SET_BY_THE_RUN = new Map([
  ['tolerance', 'the gradient tolerance'],
  ['maxEvaluations', 'the budget of evaluations'],
]);
const DEEPEST = 16;

function survivesJson(value: unknown, depth: number): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return true;
  const isPlain = Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]';
  return (
    isPlain &&
    depth < DEEPEST &&
    Object.values(value as object).every((item) => survivesJson(item, depth + 1))
  );
}

/** Refuses settings that a record could not hold, or that would replace what the run asks of the solver. */
export function checkOwnOptions(options: unknown, field: string): void {
  const refusal = (complaint: string): Error => fieldError(field, complaint, 'invalid-argument');
  if (!isObject(options)) throw refusal(`must be an object, but is ${show(options)}.`);
  for (const [name, value] of Object.entries(options)) {
    if (SET_BY_THE_RUN.has(name))
      throw refusal(`cannot set ${name}, which follows ${SET_BY_THE_RUN.get(name)}. Change that instead.`);
    if (!survivesJson(value, 0))
      throw refusal(
        `is stored as JSON, which cannot hold ${show(name)}: it is ${show(value)}. ` +
          'Use finite numbers, text, true, false, null, and arrays or objects of those.',
      );
  }
}

/** Settings become part of a default name, so that one solver at two settings is two solvers in a report. */
export function nameWithOptions(name: string, options: Record<string, unknown> = {}): string {
  const settings = Object.keys(options)
    .sort()
    .map((key) => `${key}=${JSON.stringify(options[key])}`);
  return settings.length === 0 ? name : `${name}(${settings.join(', ')})`;
}
