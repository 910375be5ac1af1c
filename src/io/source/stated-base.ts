// A base as the formula from which its source is written, and in words for the top of the file.
import { findEntry } from '../../core/bases/catalogue/catalogue.js';
import { formulaOf } from '../../core/bases/catalogue/entry.js';
import { enneper } from '../../core/bases/catalogue/minpack2.js';
import { Formula } from '../../core/formula/language/formula.js';
import { rowsOf } from '../../core/linear-algebra/sparse.js';
import { isLinearBase } from '../../core/spec/parse.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import { tabulate } from '../../core/support/vectors.js';
import type { Evaluator } from '../../core/wasm/evaluator.js';
import { formulaOfBase } from '../model/base-formula.js';

export interface StatedBase {
  formula: Formula;
  text: string;
}

const MINIMAL_SURFACE = `# left, right, bottom and top are the heights of Enneper's surface along the boundary.
p = sqrt(n)
h = 1/(p + 1)
u(i,j) = if i < 1 then left[j+1] else if i > p then right[j+1] else inside(i,j)
inside(i,j) = if j < 1 then bottom[i+1] else if j > p then top[i+1] else x[i+(j-1)*p]
area(a,b,c) = h/2*sqrt(h^2 + (b - a)^2 + (c - a)^2)
f = sum(i=0..p, j=0..p){ area(u(i,j), u(i+1,j), u(i,j+1)) + area(u(i+1,j+1), u(i+1,j), u(i,j+1)) }`;

/** The catalogue has no formula for it, since no formula can state its boundary. As data, it can be written. */
function minimalSurface(n: number): StatedBase {
  const cells = Math.sqrt(n) + 1;
  const edge = (height: (share: number) => number): Float64Array =>
    tabulate(cells + 1, (k) => height(k / cells));
  const formula = new Formula(MINIMAL_SURFACE, {
    left: edge((along) => enneper(0, along)),
    right: edge((along) => enneper(1, along)),
    bottom: edge((across) => enneper(across, 0)),
    top: edge((across) => enneper(across, 1)),
  });
  return { formula, text: MINIMAL_SURFACE };
}

const WIDEST_BAND = 5;

/** x' H x / 2 by the diagonals of H, which needs no lists of subscripts. Undefined if H has many. */
function byDiagonals(base: Evaluator): Formula | undefined {
  const { n } = base;
  const pattern = base.pattern();
  const rows = rowsOf(pattern);
  const band = rows.reduce((widest, row, k) => Math.max(widest, row - pattern.columns[k]), 0);
  if (band > WIDEST_BAND) return undefined;

  const values = new Float64Array(rows.length);
  base.assemble(new Float64Array(n), values);
  const diagonals = Array.from({ length: band + 1 }, () => new Float64Array(n));
  rows.forEach((row, k) => {
    const distance = row - pattern.columns[k];
    diagonals[distance][row] = distance === 0 ? values[k] / 2 : values[k];
  });
  const terms = diagonals.map((_, k) => `(if i > ${k} then a${k}[i]*x[i-${k}] else 0)`);
  const data = Object.fromEntries(diagonals.map((diagonal, k) => [`a${k}`, diagonal]));
  return new Formula(`sum(i=1..n){ x[i]*(${terms.join(' + ')}) }`, data);
}

export function statedBase(spec: CompleteSpec, bare: () => Evaluator): StatedBase {
  const { base, n } = spec;
  if (base === 'minimal-surface') return minimalSurface(n);
  if (typeof base === 'string')
    return { formula: formulaOfBase(spec, bare)!, text: formulaOf(findEntry(base))! };
  if (isFormulaBase(base)) return { formula: formulaOfBase(spec, bare)!, text: base.formula };
  if (isLinearBase(base))
    return {
      formula: formulaOfBase(spec, bare)!,
      text: '|Ax - b|^2, for the A and b that the spec describes',
    };
  const isDense = 'structure' in base && base.structure === 'dense';
  const formula = (isDense ? undefined : byDiagonals(bare())) ?? formulaOfBase(spec, bare)!;
  return { formula, text: "x'Hx/2, for the matrix H that the spec describes" };
}
