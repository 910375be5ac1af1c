// What the spec no longer holds, but the user will want back: a look at another base or a box loses nothing.
import { isFormulaBase } from '../../core/spec/schema.js';
import type { FormulaBase, Spec } from '../../core/spec/types.js';
import { fieldAt } from './fields.js';
import { EXAMPLE, TYPICAL_N } from './formula-bases.js';
import { impliedSizeOf, sizeOf } from './size.js';
import { familyOf, standardOf } from './standard.js';

export interface Memory {
  formula: FormulaBase;
  /** The latest n that was a free choice. */
  n: number;
  /** The latest spec without a box of the user's own. */
  withoutBox?: Spec;
  /** The latest spec that did not begin as a standard problem. */
  withoutStandard?: Spec;
  /** Where `formula` is that of an edited standard problem, the whole of it: it needs its box and its n. */
  editedStandard?: Spec;
}

export const FIRST_MEMORY: Memory = { formula: EXAMPLE, n: TYPICAL_N };

/** That of a standard problem becomes the user's only when they type in it. */
function hasNewFormula(spec: Spec, previous?: Spec): boolean {
  if (!familyOf(spec)) return spec.base !== previous?.base;
  const isRetyped = !previous || fieldAt(spec, 'base.formula') !== fieldAt(previous, 'base.formula');
  return isRetyped && !standardOf(spec);
}

export function remembering(memory: Memory, spec: Spec, previous?: Spec): Memory {
  const n = sizeOf(spec);
  const isChosen = n !== previous?.n && n !== impliedSizeOf(spec) && Number.isInteger(n) && n > 0;
  const formula = isFormulaBase(spec.base) && hasNewFormula(spec, previous) ? spec.base : memory.formula;
  const isShown = fieldAt(spec, 'base.formula') === formula.formula && !standardOf(spec);
  return {
    formula,
    editedStandard: isShown ? familyOf(spec) && spec : memory.editedStandard,
    n: isChosen && !familyOf(spec) ? n : memory.n,
    withoutBox: [spec, previous].find((one) => one && !one.box) ?? memory.withoutBox,
    withoutStandard: [spec, previous].find((one) => one && !familyOf(one)) ?? memory.withoutStandard,
  };
}
