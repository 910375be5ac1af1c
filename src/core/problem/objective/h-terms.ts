// Adds the built-in h-terms to a base, within the kernels.
import { FREE, kindAt, type Constraints } from '../../constraints/types.js';
import { H_KINDS, type HKind } from '../../spec/types.js';
import { CompensatedSum } from '../../support/compensated-sum.js';
import { fieldError } from '../../support/errors.js';
import { HKernelKind } from '../../wasm/boundary.js';
import type { Evaluator } from '../../wasm/evaluator.js';
import type { Objective } from './objective.js';

const KERNEL_KINDS: Record<HKind, HKernelKind> = {
  linear: HKernelKind.Linear,
  cubic: HKernelKind.Cubic,
  'seven-thirds': HKernelKind.SevenThirds,
  square: HKernelKind.Square,
};

/** What the terms of the kind `square` add up to at xbar. The other kinds are 0 there. */
export function heightOfH({ side, beta, h }: Constraints): number {
  if (!h || ![h.kind].flat().includes('square')) return 0;
  const height = new CompensatedSum();
  for (let i = 0; i < side.length; i++) {
    const multiplier = side[i] !== FREE && kindAt(h, i) === 'square' ? beta(i) : 0;
    if (multiplier === 0) continue;
    const square = multiplier * (multiplier / (4 * h.alpha(i)));
    if (square === Infinity) {
      throw fieldError(
        'h.alpha',
        `is ${h.alpha(i)} for variable ${i}, whose multiplier is ${multiplier}. With the kind "square", ` +
          'a positive multiplier needs an alpha above 0, for which multiplier^2/(4 alpha) is finite.',
      );
    }
    height.add(square);
  }
  return height.total;
}

export function withBuiltInH(base: Evaluator, constraints: Required<Constraints>): Objective {
  const { side, beta, h } = constraints;
  const { kind: kinds, alpha } = h;
  base.constant = heightOfH(constraints);
  H_KINDS.forEach((kind) => {
    if (typeof kinds === 'string' && kinds !== kind) return;
    const signs = typeof kinds === 'string' ? side : side.map((sign, i) => (kinds[i] === kind ? sign : FREE));
    base.addHTerms({ kind: KERNEL_KINDS[kind], signs, alpha, beta });
  });
  return base;
}
