// |A x - b|^2 for a matrix with a chosen shape, rank and condition. The minimiser is 0, where the residual is -b.
import { Formula } from '../formula/language/formula.js';
import { programOf } from '../formula/program.js';
import { dot } from '../linear-algebra/dense.js';
import type { Accuracy } from '../minimiser/accuracy.js';
import type { LinearBase } from '../spec/types.js';
import { fieldError } from '../support/errors.js';
import { MAX_MATRIX_ENTRIES } from '../support/limits.js';
import { grouped } from '../support/wording.js';
import type { Base } from './base.js';
import { checkSize, from } from './catalogue/sizes.js';
import { linearSystemOf, widthOf, type LinearOptions, type LinearSystem } from './linear-system.js';

const DEFAULT_CONDITION = 10;
/** Beyond this the Hessian, whose condition is the square, is singular to double precision. */
const WORST_NONSINGULAR = 1e7;
/** What adding up a column may lose, as a share of its terms' sizes. */
const ROUNDING = 4 * Number.EPSILON;

function optionsOf(given: LinearBase, n: number): LinearOptions {
  const { rows = 2 * n, rank = Math.min(rows, n), residual = 0, structure = 'sparse' } = given;
  const { condition = rank > 1 ? DEFAULT_CONDITION : 1 } = given;
  if (rank > Math.min(rows, n))
    throw fieldError(
      'base.rank',
      `is ${rank}, but a matrix of ${rows} by ${n} has at most the rank ${Math.min(rows, n)}.`,
    );
  if (residual > 0 && rank === rows)
    throw fieldError(
      'base.residual',
      `is ${residual}, but ${rows} rows of rank ${rank} can be fitted exactly. Use more rows.`,
    );

  const options = { rows, condition, rank, residual, structure };
  const entries = rows * widthOf(options, n);
  if (entries > MAX_MATRIX_ENTRIES) {
    const advice =
      structure === 'dense' ? 'Use structure "sparse", or fewer rows' : 'Use fewer rows, or a higher rank';
    const complaint = `would have ${grouped(entries)} entries; the limit is ${grouped(MAX_MATRIX_ENTRIES)}. ${advice}.`;
    throw fieldError('base', complaint, 'too-large');
  }
  return options;
}

function formulaOf({ width, first, values, b }: LinearSystem, n: number): Formula {
  const column = width === n ? 'k' : 'first[i] + k';
  const text = `sum(i=1..${b.length}){ (sum(k=1..${width}){ A[(i - 1)*${width} + k]*x[${column}] } - b[i])^2 }`;
  return new Formula(text, { A: values, b, first });
}

/** For a complete spec. */
export const formulaOfLinear = (given: LinearBase, n: number, seed: number): Formula =>
  formulaOf(linearSystemOf(optionsOf(given, n), n, seed), n);

/** Rounding leaves b not quite orthogonal to A. The least singular value is 1, so that moves the minimiser by |A'b| at most. */
function accuracyOf({ width, first, values, b }: LinearSystem, n: number): Accuracy {
  const products = new Float64Array(n);
  const sizes = new Float64Array(n);
  b.forEach((entry, row) => {
    for (let k = 0; k < width; k++) {
      products[first[row] + k] += values[row * width + k] * entry;
      sizes[first[row] + k] += Math.abs(values[row * width + k] * entry);
    }
  });
  const error = Math.sqrt(dot(products, products)) + ROUNDING * Math.sqrt(dot(sizes, sizes));
  return error === 0 ? { error } : { error, errors: new Float64Array(n).fill(error) };
}

function checkSearchable(condition: number): void {
  if (condition <= WORST_NONSINGULAR) return;
  throw fieldError(
    'base.condition',
    `is ${condition}. Above ${WORST_NONSINGULAR.toExponential()}, doubles cannot show the solution and the multipliers on your own box. ` +
      'Leave out box, and use h: "square" with bounds, so that they are chosen and not found.',
  );
}

export function linearBase(given: LinearBase, size: number | undefined, seed: number): Base {
  const n = checkSize('linear', from(1), size);
  const options = optionsOf(given, n);
  const { rank, condition } = options;
  const system = linearSystemOf(options, n, seed);
  const { blueprint, load } = programOf(formulaOf(system, n), n);
  return {
    name: 'linear',
    spec: { name: 'linear', ...options },
    blueprint,
    load,
    start: () => 1,
    minimiser: () => ({ x: new Float64Array(n), accuracy: accuracyOf(system, n) }),
    checkSearchable: () => checkSearchable(condition),
    guarantee: rank === n ? 'unique' : 'global',
    convex: true,
    maybeSingular: rank < n || condition > WORST_NONSINGULAR,
    warnings:
      rank === 1 && condition > 1
        ? ['With the rank 1 the only singular value is 1, whatever base.condition says.']
        : [],
  };
}
