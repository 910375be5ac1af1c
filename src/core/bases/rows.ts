// The residuals of a base that is a sum of squares.
import { Formula } from '../formula/language/formula.js';
import { rowsOfFormula } from '../formula/residuals/program.js';
import { NoSumOfSquares } from '../formula/residuals/squares.js';
import { factorOf, isBaseFunction, isLinearBase, isResidualBase } from '../spec/parse.js';
import { isFormulaBase } from '../spec/schema.js';
import type { CompleteSpec, ResidualBase } from '../spec/types.js';
import { BoxgenError, fieldError } from '../support/errors.js';
import { ResidualOp } from '../wasm/boundary.js';
import type { Evaluator } from '../wasm/evaluator.js';
import type { HostCall } from '../wasm/exports.js';
import type { BaseRows } from '../wasm/residual-evaluator.js';
import { findEntry } from './catalogue/catalogue.js';
import { formulaOf } from './catalogue/entry.js';
import { formulaOfLinear } from './linear.js';
import { OwnResiduals } from './own-residuals.js';
import { refusingReentry } from './own.js';

/** Says what keeps a problem from having residuals. */
export const inTheWay = (field: string, complaint: string): BoxgenError =>
  new BoxgenError('unsupported', `This problem has no residuals: ${fieldError(field, complaint).message}`, {
    field,
  });

const OF_CATALOGUE =
  'listBases({ leastSquares: true }) or "boxgen list --least-squares" names the bases that are.';

function hostCall(own: OwnResiduals, { n, m }: ResidualBase, buffer: ArrayBuffer, root: number): HostCall {
  const view = (address: number, length: number): Float64Array =>
    new Float64Array(buffer, address >>> 0, length);
  const lengths = { [ResidualOp.TransposedProduct]: n, [ResidualOp.Jacobian]: own.pattern.columns.length };
  return (op, x, v, address) => {
    const out = view(address, lengths[op as keyof typeof lengths] ?? m);
    if (op === ResidualOp.Values) own.residuals(view(x, n), out);
    else if (op === ResidualOp.Product) own.product(view(x, n), view(v, n), out);
    else if (op === ResidualOp.TransposedProduct) own.transposedProduct(view(x, n), view(v, m), out);
    else out.set(own.jacobian(view(x, n)));
    for (let k = 0; k < out.length && root !== 1; k++) out[k] *= root;
    return 0;
  };
}

function rowsOfOwn(base: ResidualBase, factor: number): BaseRows {
  const own = new OwnResiduals(base);
  return {
    blueprint: { name: 'hostResiduals', n: base.n },
    load(evaluator: Evaluator): void {
      evaluator.host = refusingReentry(hostCall(own, base, evaluator.buffer, Math.sqrt(factor)));
    },
    count: base.m,
    isLinear: false,
    readsData: false,
    entries: own.pattern.columns.length,
    sums: { count: 0, entries: 0 },
    overrun: 0,
    writePatterns({ rowStart, columns }): void {
      rowStart.set(own.pattern.rowStart);
      columns.set(own.pattern.columns);
    },
  };
}

function formulaForRows({ base, n, seed }: CompleteSpec): Formula {
  if (isBaseFunction(base))
    throw inTheWay('base', 'gives a value and a gradient. Give it residuals and a jacobian in their place.');
  if (isFormulaBase(base)) return new Formula(base.formula, base.data);
  if (typeof base !== 'string') {
    if (isLinearBase(base)) return formulaOfLinear(base, n, seed);
    throw inTheWay('base', `is ${base.name}, which is not stated as a sum of squares. The base linear is.`);
  }
  const text = formulaOf(findEntry(base));
  if (text === undefined)
    throw inTheWay('base', `is ${base}, which is not stated as a sum of squares. ${OF_CATALOGUE}`);
  return new Formula(text);
}

/** With the spec's factor. Throws an error that names what is in the way. */
export function rowsOfBase(spec: CompleteSpec): BaseRows {
  const { base, n } = spec;
  if (isResidualBase(base)) return rowsOfOwn(base, factorOf(spec));
  try {
    return rowsOfFormula(formulaForRows(spec), n, factorOf(spec));
  } catch (error) {
    if (!(error instanceof NoSumOfSquares)) throw error;
    if (typeof base === 'string')
      throw inTheWay('base', `is ${base}, which is no sum of squares: its ${error.message}. ${OF_CATALOGUE}`);
    throw inTheWay('base.formula', `is not written as a sum of squares: its ${error.message}.`);
  }
}
