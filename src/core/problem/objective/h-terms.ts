// Adds the built-in h-terms to a base, within the kernels.
import { FREE, type Constraints } from '../../constraints/types.js';
import { H_KINDS, type HKind } from '../../spec/types.js';
import { HKernelKind } from '../../wasm/boundary.js';
import type { Evaluator } from '../../wasm/evaluator.js';
import type { Objective } from './objective.js';

const KERNEL_KINDS: Record<HKind, HKernelKind> = {
  linear: HKernelKind.Linear,
  cubic: HKernelKind.Cubic,
  'seven-thirds': HKernelKind.SevenThirds,
};

export function withBuiltInH(
  base: Evaluator,
  { side, beta, h: { kind: kinds, alpha } }: Required<Constraints>,
): Objective {
  H_KINDS.forEach((kind) => {
    if (typeof kinds === 'string' && kinds !== kind) return;
    const signs = typeof kinds === 'string' ? side : side.map((sign, i) => (kinds[i] === kind ? sign : FREE));
    base.addHTerms({ kind: KERNEL_KINDS[kind], signs, alpha, beta });
  });
  return base;
}
