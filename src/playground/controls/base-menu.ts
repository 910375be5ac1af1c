// The menu of bases, and what choosing one or typing a formula does.
import { listBases } from '../../core/bases/catalogue/catalogue.js';
import { SOURCES } from '../../core/bases/catalogue/entry.js';
import { describeSizes } from '../../core/bases/catalogue/sizes.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { Spec } from '../../core/spec/types.js';
import { asFormula, catalogueInfo } from '../problem/bases.js';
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

/** Typing in the formula of a catalogue base makes it the user's own. */
export function withFormula(spec: Spec, formula: unknown): Spec {
  // What a link said of the old function's minimiser need not hold for the new one.
  const { solution, guarantee, ...base } = asFormula(spec);
  const edited = withField({ ...spec, base }, 'base.formula', formula);
  return withoutFields(withField(edited, 'base.start', base.start ?? solution), ['solution']);
}

export function aboutFormula(spec: Spec): string | undefined {
  if (isFormulaBase(spec.base)) return undefined;
  return catalogueInfo(spec)?.formula ? 'Edit it to make it your own.' : 'This base has none.';
}
