// A base that the user gave as a formula.
import { Graph } from '../formula/expression/graph.js';
import { Formula } from '../formula/language/formula.js';
import { programOf } from '../formula/program.js';
import { findMinimiser } from '../minimiser/find.js';
import { landscapeOf } from '../minimiser/landscape.js';
import { checkStationary } from '../minimiser/stationary.js';
import type { FormulaBase, FormulaPoint } from '../spec/types.js';
import { checkLength } from '../spec/values.js';
import type { Base } from './base.js';
import { checkSize, from } from './catalogue/sizes.js';

/** The n that a start or a solution fixes, if either lists its entries. */
export function sizeFixedBy({ start, solution }: FormulaBase): number | undefined {
  return [start, solution].find((point) => typeof point === 'object' && point !== null)?.length;
}

/** Checks a point now, and computes it when it is wanted. */
function pointOf(field: string, point: FormulaPoint, formula: Formula, n: number): () => Float64Array {
  if (typeof point === 'number') return () => new Float64Array(n).fill(point);
  if (typeof point === 'string') return formula.point(field, point, new Graph(), n);
  checkLength(field, point, n);
  return () => Float64Array.from(point);
}

export function formulaBase(given: FormulaBase, size: number | undefined): Base {
  const { label, data, start = 0, solution, guarantee } = given;
  const formula = new Formula(given.formula, data);
  const n = checkSize('a formula', from(1), size ?? sizeFixedBy(given));
  const program = programOf(formula, n);
  const makeStart = pointOf('base.start', start, formula, n);
  const makeSolution = solution === undefined ? undefined : pointOf('base.solution', solution, formula, n);
  let startPoint: Float64Array | undefined;
  return {
    ...program,
    name: 'this formula',
    spec: {
      name: 'formula',
      formula: given.formula,
      ...(label !== undefined && { label }),
      ...(data && { data }),
      start,
      ...(solution !== undefined && { solution }),
      ...(guarantee && { guarantee }),
    },
    start: typeof start === 'number' ? () => start : (i) => (startPoint ??= makeStart())[i],
    minimiser(evaluator, progress) {
      if (!makeSolution) {
        const found = findMinimiser(landscapeOf(evaluator), makeStart(), progress);
        return { x: found.x, guarantee: guarantee ?? found.guarantee };
      }
      const x = makeSolution();
      checkStationary(
        landscapeOf(evaluator, false),
        x,
        'or give it as base.start and leave base.solution out',
      );
      return { x };
    },
    guarantee: guarantee ?? 'stationary',
    convex: guarantee === 'unique',
    convexityAdvice: "If it is strictly convex, say so with guarantee: 'unique'.",
    maybeSingular: true,
    warnings: [],
  };
}
