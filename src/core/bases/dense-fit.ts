// A formula's linear residuals as a dense system, for the certificate.
import type { Formula } from '../formula/language/formula.js';
import { rowsOfFormula } from '../formula/residuals/program.js';
import { NoSumOfSquares } from '../formula/residuals/squares.js';
import type { LinearSystem } from '../linear-algebra/bounded-least-squares.js';
import { BoxgenError } from '../support/errors.js';
import { ResidualOp } from '../wasm/boundary.js';
import { ResidualEvaluator, type HRows } from '../wasm/residual-evaluator.js';

/** Factoring then takes a few seconds at most. */
const MOST_VARIABLES = 200;
const MOST_ENTRIES = 5e6;

const NONE = new Float64Array(0);
const NO_H: HRows = { active: new Int32Array(0), slopes: NONE, centres: NONE, offsets: NONE };

function evaluatorOf(formula: Formula, n: number): ResidualEvaluator | undefined {
  try {
    const rows = rowsOfFormula(formula, n, 1);
    if (!rows.isLinear || rows.count * n > MOST_ENTRIES) return undefined;
    return new ResidualEvaluator(rows, NO_H, { transformed: false, warped: false });
  } catch (error) {
    const isTooLarge = error instanceof BoxgenError && error.code === 'too-large';
    if (isTooLarge || error instanceof NoSumOfSquares) return undefined;
    throw error;
  }
}

function systemAt(evaluator: ResidualEvaluator, x: Float64Array): LinearSystem {
  function rowsFor(op: ResidualOp, v: Float64Array): Float64Array {
    const out = new Float64Array(evaluator.m);
    evaluator.toRows(op, x, v, out);
    return out;
  }
  const unitAt = (j: number): Float64Array => new Float64Array(x.length).fill(1, j, j + 1);
  return {
    columns: Array.from(x, (_, j) => rowsFor(ResidualOp.Product, unitAt(j))),
    residuals: rowsFor(ResidualOp.Values, x),
  };
}

/** The function gives undefined unless the formula is a small linear fit. It compiles the residuals at its first call. */
export function denseFitOf(formula: Formula, n: number): (x: Float64Array) => LinearSystem | undefined {
  let made: { evaluator?: ResidualEvaluator } | undefined;
  return (x) => {
    made ??= n <= MOST_VARIABLES ? { evaluator: evaluatorOf(formula, n) } : {};
    return made.evaluator && systemAt(made.evaluator, x);
  };
}
