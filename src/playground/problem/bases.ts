// What the page can tell about a spec's base without building it.
import { listBases } from '../../core/bases/catalogue/catalogue.js';
import type { BaseInfo } from '../../core/bases/catalogue/entry.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { FormulaBase, Spec } from '../../core/spec/types.js';
import { isObject } from '../../core/support/validate.js';
import { fieldAt, isSame } from './fields.js';
import { editableCopy, labelOfCopy } from './formula-bases.js';
import { familyOf, standardOf } from './standard.js';

const catalogue = listBases();

export function baseName({ base }: Spec): string {
  if (isFormulaBase(base)) return 'formula';
  return String(isObject(base) ? base.name : base).toLowerCase();
}

export function catalogueInfo(spec: Spec): BaseInfo | undefined {
  return catalogue.find(({ name, aliases }) => [name, ...aliases].includes(baseName(spec)));
}

/** The base of the catalogue from which a formula was copied. */
export function originalOf(spec: Spec): BaseInfo | undefined {
  return catalogue.find((info) => info.formula && labelOfCopy(info) === fieldAt(spec, 'base.label'));
}

/** Whether the formula still has the start of the base from which it was copied. */
export function hasInheritedStart(spec: Spec): boolean {
  const original = originalOf(spec);
  return original !== undefined && isSame(fieldAt(spec, 'base.start'), editableCopy(original).start);
}

/** The base as a formula that can be edited, which is empty if it has none. */
export function asFormula(spec: Spec): FormulaBase {
  if (isFormulaBase(spec.base)) return spec.base;
  const info = catalogueInfo(spec);
  return info?.formula ? editableCopy(info) : { formula: '' };
}

/** What results call the base. */
export function titleOf(spec: Spec): string {
  const family = familyOf(spec);
  if (family) return standardOf(spec) ? family.name : labelOfCopy(family);
  return isFormulaBase(spec.base) ? String(spec.base.label ?? 'your formula') : baseName(spec);
}
