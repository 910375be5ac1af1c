// The built-in suites by name. Results are compared by name and edition, so a change is always a new edition.
import { fieldError } from '../../../core/support/errors.js';
import { nearest, show } from '../../../core/support/wording.js';
import { CUTEST_NAMES } from '../../cutest/entries.js';
import type { Suite } from '../types.js';
import { CUTEST, CUTEST_SMALL } from './cutest.js';
import { EDGE } from './edge.js';
import { LEAST_SQUARES, LEAST_SQUARES_LINEAR } from './least-squares.js';
import { STANDARD } from './standard.js';
import { DEGENERACY, HARD, LARGE_2, LARGE_3, QP, SMOKE } from './themed.js';
import { QUICK, UNIQUE } from './unique.js';

const EDITIONS: Record<string, Record<number, Suite>> = {
  quick: { 1: QUICK },
  edge: { 1: EDGE },
  unique: { 1: UNIQUE },
  smoke: { 2: SMOKE },
  standard: { 2: STANDARD },
  degeneracy: { 2: DEGENERACY },
  'least-squares': { 1: LEAST_SQUARES },
  'least-squares-linear': { 1: LEAST_SQUARES_LINEAR },
  qp: { 2: QP },
  hard: { 1: HARD },
  large: { 2: LARGE_2, 3: LARGE_3 },
  cutest: { 1: CUTEST },
  'cutest-small': { 1: CUTEST_SMALL },
};

export const SUITE_NAMES = Object.keys(EDITIONS);

function partsOf(text: string): { name: string; edition?: string } {
  const [, name, edition] = /^(.*?)(?:@(\d+))?$/s.exec(text.toLowerCase())!;
  return { name, edition };
}

export const namesBuiltInSuite = (text: string): boolean => SUITE_NAMES.includes(partsOf(text).name);

/** A bare name means the newest edition, and `name@2` the second. */
export function builtInSuite(text: string): Suite {
  const { name, edition } = partsOf(text);
  if (!SUITE_NAMES.includes(name))
    throw fieldError(
      'suite',
      `${show(text)} is unknown. Did you mean "${nearest(name, [...SUITE_NAMES, ...CUTEST_NAMES])}"? The built-in suites are ${SUITE_NAMES.join(', ')}.`,
    );
  const numbers = Object.keys(EDITIONS[name]);
  const suite = EDITIONS[name][Number(edition ?? numbers.at(-1))];
  if (suite) return suite;
  const known = numbers.map((number) => `${name}@${number}`).join(' and ');
  throw fieldError('suite', `${show(text)} is no edition that this boxgen has. It has ${known}.`);
}
