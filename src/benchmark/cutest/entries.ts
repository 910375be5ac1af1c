// The whole set, by name.
import { fieldError } from '../../core/support/errors.js';
import { nearest, show } from '../../core/support/wording.js';
import type { Entry } from './entry.js';
import { CHAINS } from './families/chains.js';
import { COUPLINGS } from './families/couplings.js';
import { DENSE } from './families/dense.js';
import { GRIDS } from './families/grids.js';
import { HOCK_SCHITTKOWSKI } from './families/hock-schittkowski.js';
import { MANY_MINIMA } from './families/many-minima.js';
import { POINTS } from './families/points.js';
import { QUADRATICS } from './families/quadratics.js';
import { SMALL } from './families/small.js';

const FAMILIES = [GRIDS, QUADRATICS, COUPLINGS, CHAINS, POINTS, DENSE, MANY_MINIMA, HOCK_SCHITTKOWSKI, SMALL];

/** In the order of their names. */
export const ENTRIES: Entry[] = FAMILIES.flat().sort((a, b) => (a.name < b.name ? -1 : 1));

export const CUTEST_NAMES = ENTRIES.map(({ name }) => name);

/** In any letter case. */
export const entryNamed = (name: unknown): Entry | undefined =>
  typeof name === 'string' ? ENTRIES.find((entry) => entry.name === name.toUpperCase()) : undefined;

/** CUTEst's bounded problems that rest on a table of data. */
const LEFT_OUT = /^(BQPGA[BS]IM|DECONVB|JUDGEB|KOEBHELB|MAXLIKA|N3PK|PALMER[1-8][ABE]?|SANTALS|WEEDS|YFIT)$/i;

export function refuseIfLeftOut(field: string, name: unknown): void {
  if (typeof name !== 'string' || !LEFT_OUT.test(name)) return;
  throw fieldError(
    field,
    `${show(name)} needs a table of CUTEst's data, which boxgen does not ship. With the data, you can write it as a formula.`,
    'unknown-base',
  );
}

export function findCutestEntry(name: unknown): Entry {
  refuseIfLeftOut('name', name);
  const entry = entryNamed(name);
  if (entry) return entry;
  const suggestion = typeof name === 'string' ? `Did you mean "${nearest(name, CUTEST_NAMES)}"? ` : '';
  throw fieldError(
    'name',
    `${show(name)} is not among boxgen's CUTEst problems. ${suggestion}listCutest() or "boxgen list --cutest" shows them all.`,
    'unknown-base',
  );
}
