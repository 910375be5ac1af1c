// Every base that can be exported, as a formula.
import { findEntry } from '../../core/bases/catalogue/catalogue.js';
import { formulaOf } from '../../core/bases/catalogue/entry.js';
import { formulaOfLinear } from '../../core/bases/linear.js';
import { Formula } from '../../core/formula/language/formula.js';
import { rowsOf } from '../../core/linear-algebra/sparse.js';
import { resolveSpec } from '../../core/problem/generate.js';
import { isLinearBase } from '../../core/spec/parse.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import { Evaluator } from '../../core/wasm/evaluator.js';

/** The base alone, without a transform or h-terms. */
export function bareEvaluator(spec: CompleteSpec): Evaluator {
  const { base } = resolveSpec(spec);
  const evaluator = new Evaluator(base.blueprint);
  base.load?.(evaluator);
  return evaluator;
}

/** x' H x / 2, entry by entry. */
function byEntries(base: Evaluator): Formula {
  const pattern = base.pattern();
  const rows = rowsOf(pattern);
  const values = new Float64Array(rows.length);
  base.assemble(new Float64Array(base.n), values);
  return new Formula(`sum(k=1..${values.length}){ a[k]*x[row[k] + 1]*x[column[k] + 1] }`, {
    a: values.map((value, k) => (rows[k] === pattern.columns[k] ? value / 2 : value)),
    row: rows,
    column: pattern.columns,
  });
}

const REFLECTED = `
  s(p) = sum(j=1..n){ w[p,j]*x[j] }
  f = sum(i=1..n){ eigenvalue[i]/2*(x[i] - 2*(w[1,i]*s(1) + w[2,i]*s(2) + w[3,i]*s(3)))^2 }`;

/** The dense quadratic as assembly/drivers/reflected.ts has it, which takes O(n) to write. */
function byReflections(base: Evaluator): Formula {
  return new Formula(REFLECTED, {
    eigenvalue: base.workVector(0),
    w: [1, 2, 3].map((p) => base.workVector(p)),
  });
}

/** Undefined for a base of the catalogue that has no formula. */
export function formulaOfBase({ base, n, seed }: CompleteSpec, bare: () => Evaluator): Formula | undefined {
  if (isFormulaBase(base)) return new Formula(base.formula, base.data);
  if (typeof base !== 'string') {
    if (isLinearBase(base)) return formulaOfLinear(base, n, seed);
    return 'structure' in base && base.structure === 'dense' ? byReflections(bare()) : byEntries(bare());
  }
  const text = formulaOf(findEntry(base));
  return text === undefined ? undefined : new Formula(text);
}
