// Formulas to begin with: an example, and copies of the catalogue's bases.
import { findEntry } from '../../core/bases/catalogue/catalogue.js';
import { entriesOf, type BaseInfo, type Point } from '../../core/bases/catalogue/entry.js';
import { nearestSize } from '../../core/bases/catalogue/sizes.js';
import type { FormulaBase, FormulaPoint } from '../../core/spec/types.js';
import { tabulate } from '../../core/support/vectors.js';

export const TYPICAL_N = 40;

export const EXAMPLE: FormulaBase = {
  formula: [
    '# A chain of curved valleys. Edit it, and the pictures follow.',
    'valley(i) = x[i+1] - 2*atan(x[i])',
    'f = sum(i=1..n-1){ 4*valley(i)^2 } + sum(i=1..n){ (x[i] - 1)^2 }',
  ].join('\n'),
  start: 0,
};

/** From their standard starts, these bases take the search for a minimiser more steps than it has. */
const NEARER_STARTS: Record<string, FormulaPoint> = {
  chebyquad: 'i/(n + 1)',
  cosine: 2,
  extrosnb: 2,
  genhumps: 0.02,
  spmsrtls: '0.8*sin(i^2)',
};

export const labelOfCopy = ({ name }: { name: string }): string => `edited ${name}`;

/** A point in a form that holds for every n that the base allows. One that varies with i becomes its mean. */
function forAnySize(point: Point, { sizes }: BaseInfo): FormulaPoint {
  if (typeof point === 'number') return point;
  const n = nearestSize(sizes, TYPICAL_N);
  const entries = tabulate(n, entriesOf(point, n));
  if (sizes.min === sizes.max) return Array.from(entries);
  if (typeof point === 'function') return Number((entries.reduce((a, b) => a + b) / n).toPrecision(2));

  const cases = point
    .slice(0, -1)
    .map((entry, k) => `if mod(i, ${point.length}) == ${k + 1} then ${entry} else `);
  return `${cases.join('')}${point.at(-1)}`;
}

/** A base of the catalogue as a formula, with a start from which its minimiser is found. */
export function editableCopy(info: BaseInfo): FormulaBase {
  const start = NEARER_STARTS[info.name] ?? forAnySize(findEntry(info.name).start, info);
  return { formula: info.formula!, start, label: labelOfCopy(info) };
}
