// Adds the built-in h-terms to a base, within the kernels.
import { FREE, type Constraints } from '../constraints/types.js';
import { H_KINDS } from '../spec/types.js';
import type { Evaluator } from '../wasm/evaluator.js';
import type { Objective } from './objective.js';

export function withBuiltInH(
  base: Evaluator,
  { side, beta, h: { kind: kinds, alpha } }: Required<Constraints>,
): Objective {
  H_KINDS.forEach((kind, number) => {
    if (typeof kinds === 'string' && kinds !== kind) return;
    const signs = typeof kinds === 'string' ? side : side.map((sign, i) => (kinds[i] === kind ? sign : FREE));
    base.addHTerms({ kind: number, signs, alpha, beta });
  });
  return base;
}
