// CUTEst's bound-constrained problems, as ordinary specs. docs/cutest.md is the manual.
import { sizeError } from '../../core/bases/catalogue/sizes.js';
import type { BoxSpec, FormulaBase, Spec } from '../../core/spec/types.js';
import { fieldError } from '../../core/support/errors.js';
import { show } from '../../core/support/wording.js';
import { ENTRIES, findCutestEntry } from './entries.js';
import type { Entry } from './entry.js';

export interface CutestSpec extends Spec {
  label: string;
  base: FormulaBase;
  n: number;
  box: BoxSpec;
}

export interface CutestInfo {
  name: string;
  /** The one that CUTEst names. */
  source: string;
  /** The size that papers use. It is the default, and that of the suite `cutest`. */
  n: number;
  /** The size in the suite `cutest-small`. */
  smallN: number;
  /** The valid n. Not every n between the two ends need be one. */
  sizes: { min: number; max: number; inWords: string };
}

function checkSize({ name, sizes }: Entry, n: number): void {
  if (!Number.isInteger(n)) throw fieldError('n', `must be a whole number, not ${show(n)}.`, 'invalid-size');
  const around = sizes.around(n);
  if (around[0] !== n) throw sizeError(name, n, sizes, around);
}

/**
 * The spec of one of CUTEst's bound-constrained problems.
 * @param name in any letter case
 * @param n by default, the size that papers use
 */
export function cutestSpec(name: string, n?: number): CutestSpec {
  const entry = findCutestEntry(name);
  const size = n ?? entry.usual;
  checkSize(entry, size);
  const { formula, data, start, solution, lower, upper } = entry.at(size);
  const base = { formula: [formula].flat().join('\n'), label: entry.name, data, start, solution };
  // The copy leaves out what is undefined, and shares no list with the entry.
  return JSON.parse(JSON.stringify({ label: entry.name, base, n: size, box: { lower, upper } }));
}

/** The size nearest to n that a problem allows, and the smaller one on a tie. */
export function nearestCutestSize(name: string, n: number): number {
  const [below, above = below] = findCutestEntry(name).sizes.around(n);
  return n - below <= above - n ? below : above;
}

/** The problems that `cutestSpec` has, in the order of their names. */
export function listCutest(): CutestInfo[] {
  return ENTRIES.map(({ name, source, usual, small, sizes: { min, max, inWords } }) => ({
    name,
    source,
    n: usual,
    smallN: small,
    sizes: { min, max, inWords },
  }));
}
