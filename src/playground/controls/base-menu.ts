// The menu of bases, and what choosing one or typing a formula does.
import { listBases } from '../../core/bases/catalogue/catalogue.js';
import { SOURCES } from '../../core/bases/catalogue/entry.js';
import { describeSizes } from '../../core/bases/catalogue/sizes.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { Spec } from '../../core/spec/types.js';
import { asFormula, catalogueInfo, hasInheritedStart } from '../problem/bases.js';
import { withField, withoutFields } from '../problem/fields.js';
import type { Memory } from '../problem/memory.js';
import type { Option } from './control.js';

const SOURCE_NAMES = { mgh: 'Moré, Garbow and Hillstrom', cutest: 'CUTEst', minpack2: 'MINPACK-2' };

export const BASE_OPTIONS: Option[] = [
  { value: 'formula', label: 'Your formula' },
  ...SOURCES.flatMap((source) =>
    listBases({ source }).map(({ name }) => ({ value: name, group: SOURCE_NAMES[source] })),
  ),
  { value: 'quadratic', group: 'Made to order' },
];

export function withBase(spec: Spec, name: unknown, { formula }: Memory): Spec {
  if (name === 'formula') return { ...spec, base: formula };
  return withField(spec, 'base', name === 'quadratic' ? { name, condition: 1000 } : name);
}

export function aboutBase(spec: Spec): string | undefined {
  const info = catalogueInfo(spec);
  if (!info) return undefined;
  return `${info.convex ? 'Convex' : 'Not convex'}, ${info.structure}; n: ${describeSizes(info.sizes)}`;
}

/** Whether one edit has replaced most of a text, as selecting it all and typing does. */
function isRewritten(before: string, after: string): boolean {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return head + tail < before.length / 2;
}

/** Typing in the formula of a catalogue base makes it the user's own. A new formula owes nothing to that base. */
export function withFormula(spec: Spec, text: unknown): Spec {
  // What a link said of the old function's minimiser need not hold for the new one.
  const { solution, guarantee, ...base } = asFormula(spec);
  const formula = String(text);
  const unplanted = withoutFields({ ...spec, base: { ...base, formula } }, ['solution']);
  const edited = withField(unplanted, 'base.start', base.start ?? solution);
  if (!isRewritten(String(base.formula), formula)) return edited;
  return withoutFields(edited, hasInheritedStart(edited) ? ['base.label', 'base.start'] : ['base.label']);
}

export function aboutFormula(spec: Spec): string | undefined {
  if (isFormulaBase(spec.base)) return undefined;
  return catalogueInfo(spec)?.formula ? 'Edit it to make it your own.' : 'This base has none.';
}
