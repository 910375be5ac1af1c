// A formula as routines and their data, by way of the compiler's own plan and derivatives.
import { Graph } from '../../../core/formula/expression/graph.js';
import type { Node } from '../../../core/formula/expression/node.js';
import type { Formula } from '../../../core/formula/language/formula.js';
import { planIn } from '../../../core/formula/program.js';
import { residualPlanOf } from '../../../core/formula/residuals/plan.js';
import { MAX_HESSIAN_ENTRIES } from '../../../core/support/limits.js';
import type { Fields, Routines } from '../program/program.js';
import { bandOf, entriesInBand } from './band.js';
import { gradientRoutine, productRoutine, termsOf } from './first-order.js';
import { entryCount, listedHessian, type Together } from './hessian.js';
import { Arrays } from './layout.js';
import { withPlainLogsumexp } from './logsumexp.js';
import { withPlainPowers } from './plain-powers.js';
import { residualRoutines } from './residuals.js';

/** Up to this n, the code is written for reading more than for speed. */
export const TINY = 3;
/** A list of so many entries is short for any n. */
const FEW_ENTRIES = 40;

/** A `listed` Hessian has routines of its own. A `band` is read from products. */
export type HessianForm =
  | { kind: 'listed'; entries: number }
  | { kind: 'band'; entries: number; band: number }
  | { kind: 'too-large'; entries: 0 };

export interface BaseCode {
  routines: Routines;
  fields: Fields;
  hessian: HessianForm;
  /** For a tiny base whose Hessian is listed. */
  together?: Together;
}

/** @param factor multiplies the sum of the squares of the residuals. Without it, none are written */
export function baseCodeOf(formula: Formula, n: number, factor?: number): BaseCode {
  function objective(graph: Graph): Node {
    const plain = withPlainLogsumexp(graph, formula.objective(graph, n));
    return n <= TINY ? withPlainPowers(graph, plain) : plain;
  }
  const plan = planIn(new Graph(), { objective }, n);
  const arrays = new Arrays();
  const terms = termsOf(plan, arrays, n <= TINY);
  const { outer } = terms;

  const readsSums = outer.some(({ shape }) => shape.slots.some(({ inSums }) => inSums));
  const entries = readsSums ? Infinity : entryCount(outer, n);
  const canList = entries <= MAX_HESSIAN_ENTRIES;
  // Many terms in few variables would repeat each entry many times.
  const isListed = canList && entries <= Math.max(2 * n * n, FEW_ENTRIES);
  const firstOrder = { gradient: gradientRoutine(terms), product: productRoutine(terms) };
  const listed = canList ? listedHessian(outer, n, isListed && n <= TINY) : undefined;
  // As it is written, since a rewritten formula may have its rows in another order.
  const graph = new Graph();
  const rows =
    factor === undefined ? undefined : residualPlanOf(graph, formula.objective(graph, n), n, factor);
  const routines = {
    ...firstOrder,
    ...listed?.routines,
    ...(rows && residualRoutines(rows, arrays, n <= TINY)),
  };

  function hessianForm(): HessianForm {
    if (isListed) return { kind: 'listed', entries };
    const band = bandOf(plan);
    const inBand = entriesInBand(n, band);
    return inBand <= MAX_HESSIAN_ENTRIES
      ? { kind: 'band', entries: inBand, band }
      : { kind: 'too-large', entries: 0 };
  }
  return { routines, fields: arrays.fields, hessian: hessianForm(), together: listed?.together };
}
