import { generate } from '../../../src/core/index.js';
import { UNCONSTRAINED } from '../../support/numbers.js';
import { Formula } from '../../../src/core/formula/language/formula.js';
import { programOf } from '../../../src/core/formula/program.js';
import { Evaluator } from '../../../src/core/wasm/evaluator.js';
import { Op } from '../../../src/core/wasm/boundary.js';

/** A problem that is just the base. */
export const bare = (base, n) => generate({ base, n, ...UNCONSTRAINED });

/** A formula's operations, which need no minimiser. */
export function compiled(formula, n, data) {
  const { blueprint, load } = programOf(new Formula(formula, data), n);
  const evaluator = new Evaluator(blueprint);
  load(evaluator);
  const vector =
    (op) =>
    (x, v = x) => {
      const out = new Float64Array(n);
      evaluator.derivative(op, x, v, out);
      return out;
    };
  return {
    value: (x) => evaluator.value(x),
    gradient: vector(Op.Gradient),
    hessianVector: vector(Op.Product),
    hessianDiagonal: vector(Op.Diagonal),
    hessian(x) {
      const values = new Float64Array(evaluator.pattern().columns.length);
      evaluator.assemble(x, values);
      return { ...evaluator.pattern(), values };
    },
  };
}

/** Both triangles, row by row. */
export function denseOf({ n, rowStart, columns, values }) {
  const dense = new Float64Array(n * n);
  for (let row = 0; row < n; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
      dense[row * n + columns[at]] = dense[columns[at] * n + row] = values[at];
  }
  return dense;
}
