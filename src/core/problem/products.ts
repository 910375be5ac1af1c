// Products with the Hessian in the problem's own units, by differences where the base has no second derivatives.
import { isBaseFunction } from '../spec/parse.js';
import { exp, log } from '../wasm/maths.js';
import type { Derivatives } from './derivatives.js';
import type { Scale } from './scale.js';

export type Multiply = (direction: Float64Array) => Float64Array;

/** The step of a central difference, in units, that balances its own error with the rounding of x. A shift coarsens that. */
function differenceStep(x: Float64Array, { termSize }: Scale): number {
  const largest = x.reduce((size, entry, i) => Math.max(size, Math.abs(entry) / termSize[i]), 1);
  return exp(log(Number.EPSILON * largest) / 3);
}

function byDifferences({ gradientAt }: Derivatives, x: Float64Array, scale: Scale): Multiply {
  const step = differenceStep(x, scale);
  return (v) => {
    const longest = v.reduce((size, entry, i) => Math.max(size, Math.abs(entry) / scale.termSize[i]), 0);
    const share = step / longest;
    const ahead = gradientAt(x.map((entry, i) => entry + share * v[i]));
    const behind = gradientAt(x.map((entry, i) => entry - share * v[i]));
    return ahead.map((entry, i) => (entry - behind[i]) / (2 * share));
  };
}

export function multiplierAt(source: Derivatives, x: Float64Array, scale: Scale): Multiply {
  const { base } = source.spec;
  const { baseUnit, valueUnit } = scale;
  // A product made from the user's matrix may be too large to form, and differences serve as well.
  const hasProducts = !isBaseFunction(base) || base.hessianVector !== undefined;
  const multiply: Multiply = hasProducts ? (v) => source.productAt(x, v) : byDifferences(source, x, scale);
  return (direction) => {
    const product = multiply(direction.map((entry, i) => entry * baseUnit[i]));
    return product.map((entry, i) => (entry * baseUnit[i]) / valueUnit);
  };
}
