// Variables that a formula leaves out are usually a slip in n.
import type { Problem } from '../../core/problem/methods/types.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import { stream } from '../../core/support/random.js';
import { grouped } from '../../core/support/wording.js';
import { Op } from '../../core/wasm/boundary.js';
import { bareEvaluator } from '../../io/model/base-formula.js';

/** How far from the solution the slopes are tried, relative to its size. */
const REACHES = [1e-3, -1e-3, 1, -1, 30, -30];

function flatVariablesOf({ spec, n, lower, upper, solution }: Problem): number[] {
  const base = bareEvaluator(spec);
  const draw = stream(1, 'unused');
  const gradient = new Float64Array(n);
  // A fixed variable may be there only to fill a place, as the corners of a grid are.
  let flat = Array.from(gradient.keys()).filter((i) => lower[i] < upper[i]);
  for (const reach of REACHES) {
    const x = solution.x.map((entry, i) => entry + reach * draw(i) * (1 + Math.abs(entry)));
    base.derivative(Op.Gradient, x, x, gradient);
    flat = flat.filter((i) => gradient[i] === 0);
    if (flat.length === 0) break;
  }
  return flat;
}

function inWords(flat: number[]): string {
  const [first, last] = [flat[0], flat.at(-1)!].map((i) => `x[${i + 1}]`);
  if (flat.length === 1) return first;
  const isRange = flat.at(-1)! - flat[0] === flat.length - 1;
  return isRange ? `${first} to ${last}` : `${grouped(flat.length)} variables, such as ${first}`;
}

export function unusedWarnings(problem: Problem): string[] {
  const flat = isFormulaBase(problem.spec.base) ? flatVariablesOf(problem) : [];
  if (flat.length === 0) return [];
  return [`The formula seems not to use ${inWords(flat)}. Is n = ${problem.n} what you meant?`];
}
