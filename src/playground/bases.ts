// What the page can tell about a spec's base without building it. A link may hold anything, so nothing is assumed.
import { listBases } from '../core/bases/catalogue/catalogue.js';
import type { BaseInfo } from '../core/bases/catalogue/entry.js';
import { nearestSize } from '../core/bases/catalogue/sizes.js';
import { listedSize } from '../core/bases/read-bounds.js';
import { isFormulaBase } from '../core/spec/schema.js';
import type { Spec } from '../core/spec/types.js';
import { isObject } from '../core/support/validate.js';
import { labelOfCopy } from './formula-bases.js';

const catalogue = listBases();

export function baseName({ base }: Spec): string {
  if (isFormulaBase(base)) return 'formula';
  return String(isObject(base) ? base.name : base).toLowerCase();
}

export function catalogueInfo(spec: Spec): BaseInfo | undefined {
  return catalogue.find(({ name, aliases }) => [name, ...aliases].includes(baseName(spec)));
}

/** The n that the base itself sets, if it allows only one. */
export function onlySizeOf(spec: Spec): number | undefined {
  if (isFormulaBase(spec.base)) return [spec.base.start, spec.base.solution].find(Array.isArray)?.length;
  const sizes = catalogueInfo(spec)?.sizes;
  return sizes?.min === sizes?.max ? sizes?.min : undefined;
}

export const sizeOf = (spec: Spec): number => spec.n ?? onlySizeOf(spec) ?? listedSize(spec)?.n ?? 0;

/** With the valid size nearest to n. An edited base keeps the sizes of its original, such as squares for a grid. */
export function resized(spec: Spec, n: number): Spec {
  const label = isFormulaBase(spec.base) && spec.base.label;
  const info = catalogueInfo(spec) ?? catalogue.find((original) => labelOfCopy(original) === label);
  const isScalable = info && info.sizes.min < info.sizes.max;
  return { ...spec, n: onlySizeOf(spec) ?? (isScalable ? nearestSize(info.sizes, n) : n) };
}
