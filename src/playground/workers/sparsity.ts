// The Hessian's pattern, reduced to a picture.
import { resolveSpec } from '../../core/problem/generate.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { stream } from '../../core/support/random.js';
import { planLayout } from '../../core/wasm/layout.js';
import type { Sparsity } from '../problem/messages.js';

const MOST_CELLS = 120;
/** Assembling more would take too much of a tab's memory. */
const MOST_ENTRIES = 10_000_000;
/** Entries may vanish at the solution, so products are taken a little way from it. */
const NUDGE = 1e-3;

function canAssemble({ spec }: Problem): boolean {
  const { hessian, hessianEntries } = planLayout(resolveSpec(spec).base.blueprint, {});
  return hessian !== undefined && hessianEntries <= MOST_ENTRIES;
}

function fromMatrix(problem: Problem, size: number): Sparsity {
  const { n } = problem;
  const density = new Float32Array(size * size);
  const { rowStart, columns } = problem.hessian(problem.solution.x);
  const cellOf = (i: number): number => Math.floor((i * size) / n);
  const weight = (size / n) * (size / n);
  for (let row = 0; row < n; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      density[cellOf(row) * size + cellOf(columns[at])] += weight;
      if (columns[at] !== row) density[cellOf(columns[at]) * size + cellOf(row)] += weight;
    }
  }
  return { size, density, entries: columns.length };
}

/** One product with a random vector on a block of columns shows which rows have entries there. */
function fromProducts(problem: Problem, size: number): Sparsity {
  const { n } = problem;
  const density = new Float32Array(size * size);
  const draw = stream(1, 'sparsity');
  const x = problem.solution.x.map((entry, i) => entry + NUDGE * draw(i) * (Math.abs(entry) || 1));
  const direction = new Float64Array(n);
  const product = new Float64Array(n);
  const firstOf = (cell: number): number => Math.ceil((cell * n) / size);

  for (let column = 0; column < size; column++) {
    direction.fill(0);
    for (let i = firstOf(column); i < firstOf(column + 1); i++) direction[i] = 1 + draw(i);
    problem.hessianVector(x, direction, product);
    for (let row = 0; row < size; row++) {
      const block = product.subarray(firstOf(row), firstOf(row + 1));
      density[row * size + column] = Number(block.some((entry) => entry !== 0));
    }
  }
  return { size, density };
}

export function sparsityOf(problem: Problem): Sparsity {
  const size = Math.min(problem.n, MOST_CELLS);
  return canAssemble(problem) ? fromMatrix(problem, size) : fromProducts(problem, size);
}
