// The box that a user gives: its bounds as numbers, and the n that they fix.
import type { Box } from '../constraints/types.js';
import { Graph } from '../formula/expression/graph.js';
import { Formula, type PendingPoint } from '../formula/language/formula.js';
import type { BoxSide, BoxSpec, Spec } from '../spec/types.js';
import { checkLength } from '../spec/values.js';
import { fieldError } from '../support/errors.js';

const ABSENT = { lower: -Infinity, upper: Infinity };

/** The first field that lists a number for each variable, and how many it has. */
export function listedSize({
  box,
  start,
}: Pick<Spec, 'box' | 'start'>): { field: string; n: number } | undefined {
  const point =
    typeof start === 'object' && start !== null && 'unprojected' in start ? start.unprojected : start;
  const lists = { 'box.lower': box?.lower, 'box.upper': box?.upper, start: point };
  for (const [field, list] of Object.entries(lists))
    if (typeof list === 'object' && list !== null && 'length' in list) return { field, n: list.length };
  return undefined;
}

function boundsOf(end: keyof Box, side: BoxSide | undefined, n: number, formula?: Formula): PendingPoint {
  const field = `box.${end}`;
  const given = side ?? ABSENT[end];
  if (typeof given === 'object') {
    checkLength(field, given, n);
    const asBound = (entry: unknown): number => Number(entry ?? ABSENT[end]);
    return { values: () => Float64Array.from(given as ArrayLike<unknown>, asBound) };
  }
  if (typeof given === 'number' || /^-?Infinity$/.test(given))
    return { values: () => new Float64Array(n).fill(Number(given)) };
  // An expression needs no names but i and n, and so any formula will do.
  const names = formula ?? new Formula('x[1]');
  return names.point(field, given, new Graph(), n, true);
}

/**
 * Checks both ends now, and computes them when they are wanted.
 * @param formula the base's, whose definitions and data the bounds may use
 */
export function pendingBox(given: BoxSpec, n: number, formula?: Formula): () => Box {
  const lower = boundsOf('lower', given.lower, n, formula);
  const upper = boundsOf('upper', given.upper, n, formula);
  lower.checkSize?.();
  upper.checkSize?.();
  return () => boxOf(lower.values(), upper.values());
}

function boxOf(lower: Float64Array, upper: Float64Array): Box {
  const empty = lower.findIndex(
    (bound, i) => bound > upper[i] || bound === Infinity || upper[i] === -Infinity,
  );
  if (empty < 0) return { lower, upper };
  throw fieldError(
    'box',
    `is empty: variable ${empty} has the lower bound ${lower[empty]} and the upper bound ${upper[empty]}.`,
  );
}
