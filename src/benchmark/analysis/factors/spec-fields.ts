// A spec as its single fields, each with its path.
import type { CompleteSpec } from '../../../core/spec/types.js';
import { isObject } from '../../../core/support/validate.js';

/** An object with one of these keys is a single value, such as { uniform: [1, 10] } or a matrix. */
const KEYS_OF_VALUES = ['uniform', 'logUniform', 'count', 'onBounds', 'unprojected', 'columns'];

export const isGroup = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && !KEYS_OF_VALUES.some((key) => key in value);

export function leavesOf(group: object): [string, unknown][] {
  const leaves: [string, unknown][] = [];
  function addFrom(holder: object, prefix: string): void {
    for (const [key, value] of Object.entries(holder)) {
      if (isGroup(value)) addFrom(value, `${prefix}${key}.`);
      else leaves.push([prefix + key, value]);
    }
  }
  addFrom(group, '');
  return leaves;
}

/** A complete spec still leaves out the fields that do nothing. With them, no warp and a warp of 0 are one level. */
export function spelledOut(spec: CompleteSpec): CompleteSpec {
  const { transform, evaluation, bounds, multipliers } = spec;
  const noise = { value: 0, gradient: 0, relative: false };
  return {
    ...spec,
    ...(bounds && { bounds: { fixed: 0, ...bounds } }),
    ...(multipliers && { multipliers: { relative: false, ...multipliers } }),
    transform: { shift: 0, scale: 1, factor: 1, warp: 0, ...transform },
    evaluation: { outside: 'evaluate', noise, ...evaluation },
  };
}
