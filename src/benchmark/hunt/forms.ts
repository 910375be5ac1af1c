// The bases of a hunt, and the forms of least squares that it can be confined to.
import type { BaseSpec } from '../../core/spec/types.js';

/** From the widest on. `nonnegative` is linear, with x >= 0 as its only bounds. */
export const FITS = ['nonlinear', 'linear', 'nonnegative'] as const;
export type Fit = (typeof FITS)[number];

/** From the simplest on. Each has one stationary point in any box. */
export const BASES = {
  squares: { name: 'quadratic', condition: 1, structure: 'diagonal' },
  coupled: { name: 'quadratic', condition: 10, structure: 'dense' },
  banded: { name: 'quadratic', condition: 30 },
  tridia: 'tridia',
  dixon3dq: 'dixon3dq',
  stiff: { name: 'quadratic', condition: 1000, structure: 'dense' },
  quartic: {
    formula: 'sum(i=1..n){ x[i]^2 + x[i]^4/20 }',
    label: 'separable quartic',
    solution: 0,
    guarantee: 'unique',
  },
  engval1: 'engval1',
  arwhead: 'arwhead',
  dqrtic: 'dqrtic',
} as const satisfies Record<string, BaseSpec>;

export type BaseKey = keyof typeof BASES;

const linear = (condition: number, structure: 'dense' | 'sparse') =>
  ({ name: 'linear', condition, structure }) as const;

/** Sums of squares that take the place of the other bases, and have the same features. */
export const AS_SQUARES: Partial<Record<BaseKey, BaseSpec>> = {
  squares: linear(1, 'dense'),
  coupled: linear(3, 'dense'),
  banded: linear(5, 'sparse'),
  stiff: linear(30, 'dense'),
  engval1: {
    formula: 'sum(i=1..n){ (x[i]^2 + 1)^2 } + sum(i=2..n){ (x[i] - x[i-1])^2 }',
    label: 'coupled quartic',
    solution: 0,
    guarantee: 'unique',
  },
  arwhead: 'bdqrtic',
};

/** Those that the base `linear` takes the place of. */
export const MADE_LINEAR: BaseKey[] = ['squares', 'coupled', 'banded', 'stiff'];

export function allows(fit: Fit | undefined, base: BaseKey): boolean {
  if (fit === 'nonnegative') return MADE_LINEAR.includes(base);
  return fit !== 'linear' || [...MADE_LINEAR, 'tridia', 'dixon3dq'].includes(base);
}
