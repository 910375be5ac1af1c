// What the spec no longer holds, but the user will want back: a look at another base or a box loses nothing.
import { isFormulaBase } from '../../core/spec/schema.js';
import type { FormulaBase, Spec } from '../../core/spec/types.js';
import { EXAMPLE, TYPICAL_N } from './formula-bases.js';
import { impliedSizeOf, sizeOf } from './size.js';

export interface Memory {
  formula: FormulaBase;
  /** The latest n that was a free choice. */
  n: number;
  /** The latest spec without a box of the user's own. */
  withoutBox?: Spec;
}

export const FIRST_MEMORY: Memory = { formula: EXAMPLE, n: TYPICAL_N };

export function remembering(memory: Memory, spec: Spec, previous?: Spec): Memory {
  const n = sizeOf(spec);
  const isChosen = n !== previous?.n && n !== impliedSizeOf(spec) && Number.isInteger(n) && n > 0;
  return {
    formula: isFormulaBase(spec.base) && spec.base !== previous?.base ? spec.base : memory.formula,
    n: isChosen ? n : memory.n,
    withoutBox: [spec, previous].find((one) => one && !one.box) ?? memory.withoutBox,
  };
}
