// The objective f is a base with its h-terms. This file adds a user's own; h-terms.ts has the built-in ones.
import { FREE, LOWER, type Constraints } from '../../constraints/types.js';
import type { HFunction } from '../../spec/types.js';
import { CompensatedSum } from '../../support/compensated-sum.js';
import { fieldError } from '../../support/errors.js';
import { checkInput, type ReadonlyVector, type Vector } from '../../support/vectors.js';
import { show } from '../../support/wording.js';
import { Op } from '../../wasm/boundary.js';
import type { Evaluator } from '../../wasm/evaluator.js';

export type Objective = Pick<Evaluator, 'value' | 'derivative' | 'valueAndDerivative' | 'assemble'>;

/** Where between xbar and the far bound a user's h is tried for a negative slope. */
const SAMPLES = [0, 1 / 64, 1 / 4, 1 / 2, 1];

/** A fall below this share of the values may be their rounding. */
const ROUNDING = 1e-9;

/** A value with the wrong sign would put points below f*, whatever the derivative says. */
function checkValuesRise(h: HFunction, i: number, [zero, ...steps]: number[]): void {
  const atZero = h.value(zero, i);
  for (const d of steps) {
    const value = h.value(d, i);
    const allowed = ROUNDING * Math.max(Math.abs(atZero), Math.abs(value), 1);
    if (!(Math.sign(d) * (value - atZero) < -allowed)) continue;
    throw fieldError(
      'h.value',
      `must be nondecreasing, but for variable ${i} it is ${atZero} at d = 0 and ${value} at d = ${d}.`,
    );
  }
}

function checkNondecreasing(h: HFunction, active: Int32Array, { side, lower, upper }: Constraints): void {
  for (const i of active) {
    const width = Number.isFinite(upper[i] - lower[i]) ? upper[i] - lower[i] : 1;
    const steps = SAMPLES.map((share) => (side[i] === LOWER ? width : -width) * share + 0);
    for (const d of steps) {
      const slope = h.derivative(d, i);
      if (typeof slope !== 'number' || !(slope >= 0) || (d === 0 && slope === Infinity)) {
        throw fieldError(
          'h.derivative',
          `must be a number, 0 or more, since h must be nondecreasing; at d = ${d} for variable ${i} it is ${show(slope)}.`,
        );
      }
    }
    checkValuesRise(h, i, steps);
  }
}

/** The user's h runs in JavaScript. It goes first, because the kernels may overwrite x or v. */
export function withOwnH(
  base: Evaluator,
  h: HFunction,
  constraints: Constraints,
  xbar: Float64Array,
  factor: number,
): Objective {
  const { n } = base;
  const { side } = constraints;
  const active = new Int32Array(n).map((_, i) => i).filter((i) => side[i] !== FREE);
  checkNondecreasing(h, active, constraints);
  const shares = new Float64Array(active.length);

  const term = (method: keyof HFunction, x: ReadonlyVector, i: number): number => {
    const result = h[method](x[i] - xbar[i], i);
    if (typeof result !== 'number')
      throw fieldError(
        `h.${method}`,
        `must return a number, but returned ${show(result)} for variable ${i}.`,
      );
    return side[i] * factor * result;
  };
  const sum = (x: ReadonlyVector): number => {
    const terms = new CompensatedSum();
    for (const i of active) terms.add(term('value', x, i));
    return terms.total;
  };
  const findShares = (method: keyof HFunction, x: ReadonlyVector, weights?: ReadonlyVector): void => {
    checkInput('x', x, n);
    for (let t = 0; t < active.length; t++)
      shares[t] = term(method, x, active[t]) * (weights ? weights[active[t]] : 1);
  };

  function valueAndDerivative(op: Op, x: ReadonlyVector, v: ReadonlyVector, out: Vector): number {
    if (op === Op.Product) checkInput('v', v, n);
    findShares(op === Op.Gradient ? 'derivative' : 'secondDerivative', x, op === Op.Product ? v : undefined);
    const value = (op === Op.Gradient ? sum(x) : 0) + base.valueAndDerivative(op, x, v, out);
    active.forEach((i, t) => (out[i] += shares[t]));
    return value;
  }

  return {
    value: (x: ReadonlyVector): number => base.value(x) + sum(x),
    derivative: valueAndDerivative,
    valueAndDerivative,
    assemble(x: ReadonlyVector, values: Float64Array): void {
      findShares('secondDerivative', x);
      base.assemble(x, values);
      const { rowStart } = base.pattern();
      active.forEach((i, t) => (values[rowStart[i + 1] - 1] += shares[t]));
    },
  };
}
