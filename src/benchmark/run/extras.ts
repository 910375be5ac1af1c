// What a solver may hand in beside its point: its multipliers, and its own counts.
import { fieldError } from '../../core/support/errors.js';
import { checkInput, type ReadonlyVector } from '../../core/support/vectors.js';
import { show } from '../../core/support/wording.js';
import type { Measures } from './types.js';

const MOST_COUNTS = 64;
/** Such a name needs no quoting on a command line, or at the head of a column. */
const COUNT_NAME = /^\p{L}[\p{L}\p{N}_-]{0,63}$/u;

export interface Extras {
  multipliers?: ReadonlyVector;
  counts?: Measures['counts'];
}

export function checkFinite(name: string, vector: unknown, n: number): asserts vector is ReadonlyVector {
  checkInput(name, vector, n);
  const bad = vector.findIndex((entry) => !Number.isFinite(entry));
  if (bad >= 0) throw fieldError(name, `has ${vector[bad]} at index ${bad}.`, 'invalid-vector');
}

function checkedCounts(counts: unknown): Measures['counts'] {
  const refusal = (complaint: string): Error => fieldError('"counts"', complaint, 'invalid-argument');
  if (Object.prototype.toString.call(counts) !== '[object Object]')
    throw refusal(`must be an object with a number for each name, but is ${show(counts)}.`);
  const entries = Object.entries(counts as Record<string, number>).filter(([, count]) => count !== undefined);
  if (entries.length > MOST_COUNTS)
    throw refusal(`may have ${MOST_COUNTS} names at most, but has ${entries.length}.`);
  for (const [name, count] of entries) {
    if (!COUNT_NAME.test(name))
      throw refusal(
        `has the name ${show(name)}. A name is a letter, and then up to 63 letters, digits, "_" or "-".`,
      );
    if (!(Number.isFinite(count) && count >= 0))
      throw refusal(`must hold finite numbers, 0 or more, but ${show(name)} is ${show(count)}.`);
  }
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Throws if they are malformed. Null stands for none, as it does in JSON. */
export function extrasIn({ multipliers = null, counts = null }: Record<string, unknown>, n: number): Extras {
  if (multipliers !== null) checkFinite('"multipliers"', multipliers, n);
  return {
    multipliers: multipliers ?? undefined,
    counts: counts === null ? undefined : checkedCounts(counts),
  };
}
