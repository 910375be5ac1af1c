// The menu of bases, and what choosing one or typing a formula does.
import { withoutBlanks } from '../../benchmark/cutest/notes.js';
import { listBases } from '../../core/bases/catalogue/catalogue.js';
import { SOURCES } from '../../core/bases/catalogue/entry.js';
import { describeSizes } from '../../core/bases/catalogue/sizes.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { Spec } from '../../core/spec/types.js';
import { grouped } from '../../core/support/wording.js';
import { asFormula, baseName, catalogueInfo, hasInheritedStart } from '../problem/bases.js';
import { withField, withoutFields } from '../problem/fields.js';
import { leavingForFormula, leavingStandard } from '../problem/leave-standard.js';
import type { Memory } from '../problem/memory.js';
import { familyOf, STANDARD_PROBLEMS, standardOf, withStandard } from '../problem/standard.js';
import type { Option } from './control.js';

const SOURCE_NAMES = { mgh: 'Moré, Garbow and Hillstrom', cutest: 'CUTEst', minpack2: 'MINPACK-2' };

/** As each is when it is first chosen. */
const MADE_TO_ORDER = [
  { name: 'quadratic', condition: 1000 },
  { name: 'linear', condition: 10 },
];

export const BASE_OPTIONS: Option[] = [
  { value: 'formula', label: 'Your formula' },
  ...SOURCES.flatMap((source) =>
    listBases({ source }).map(({ name }) => ({ value: name, group: SOURCE_NAMES[source] })),
  ),
  ...MADE_TO_ORDER.map(({ name }) => ({ value: name, group: 'Made to order' })),
  ...STANDARD_PROBLEMS.map(({ name }) => ({ value: name, group: 'CUTEst, with its own bounds' })),
];

export const chosenBase = (spec: Spec): string =>
  (standardOf(spec) ?? catalogueInfo(spec))?.name ?? baseName(spec);

export function withBase(spec: Spec, name: unknown, memory: Memory): Spec {
  const standard = STANDARD_PROBLEMS.find((info) => info.name === name);
  if (standard) return withStandard(spec, standard);
  if (name === 'formula' && memory.editedStandard) return memory.editedStandard;
  const rest = leavingStandard(spec, memory);
  if (name === 'formula') return { ...rest, base: memory.formula };
  return withField(rest, 'base', MADE_TO_ORDER.find((base) => base.name === name) ?? name);
}

export function aboutBase(spec: Spec): string | undefined {
  const standard = standardOf(spec);
  if (standard) {
    const { source, sizes, n } = standard;
    return `${source}; n: ${sizes.inWords}${sizes.min < sizes.max ? `, usually ${grouped(n)}` : ''}`;
  }
  if (baseName(spec) === 'linear') return '‖Ax − b‖², where the seed decides A and b.';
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
export function withFormula(spec: Spec, text: unknown, memory: Memory): Spec {
  const formula = String(text);
  if (isFormulaBase(spec.base) && withoutBlanks(formula) === withoutBlanks(String(spec.base.formula)))
    return withField(spec, 'base.formula', formula);

  // What a link said of the old function's minimiser need not hold for the new one.
  const { solution, guarantee, ...base } = asFormula(spec);
  const unplanted = withoutFields({ ...spec, base: { ...base, formula } }, ['solution']);
  const edited = withField(unplanted, 'base.start', base.start ?? solution);
  if (!isRewritten(String(base.formula), formula)) return edited;
  if (familyOf(spec)) return leavingForFormula(spec, formula, memory);
  return withoutFields(edited, hasInheritedStart(edited) ? ['base.label', 'base.start'] : ['base.label']);
}

export function aboutFormula(spec: Spec): string | undefined {
  if (standardOf(spec) || catalogueInfo(spec)?.formula) return 'Edit it to make it your own.';
  return isFormulaBase(spec.base) ? undefined : 'This base has none.';
}
