// From a formula to residuals that the kernels can run.
import type { BaseRows } from '../../wasm/residual-evaluator.js';
import { Graph } from '../expression/graph.js';
import { isBanded } from '../load/banded.js';
import { imageBytes } from '../load/image.js';
import { bufferLength, loadImage, type Objective } from '../program.js';
import { entryBoundsOf, writePatterns } from './pattern.js';
import { residualPlanOf } from './plan.js';

/** Throws `NoSumOfSquares` unless the formula is one. */
export function rowsOfFormula(formula: Objective, n: number, factor: number): BaseRows {
  const graph = new Graph();
  const plan = residualPlanOf(graph, formula.objective(graph, n), n, factor);
  const { entries, ofSums } = entryBoundsOf(plan);
  return {
    blueprint: {
      name: 'residualProgram',
      n,
      parameters: [bufferLength(plan), Number(isBanded(plan))],
      dataBytes: imageBytes(plan),
    },
    load: (evaluator) => loadImage(plan, evaluator, undefined),
    count: plan.rowCount,
    isLinear: plan.isLinear!,
    readsData: plan.tables.length > 0,
    entries,
    sums: { count: plan.sumCount, entries: ofSums },
    overrun: plan.groups.at(-1)!.sweeps.reduce((widest, { pairs }) => Math.max(widest, pairs.length), 0),
    writePatterns: (ofRows, sums) => writePatterns(plan, ofRows, sums),
  };
}
