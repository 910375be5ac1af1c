// Lays out the residuals of a formula. Each square gets a block of rows, in the order of its indices.
import { brief } from '../../support/wording.js';
import { degreeOf } from '../expression/degree.js';
import type { Graph } from '../expression/graph.js';
import { Allowance } from '../expression/limits.js';
import { dependsOn, type Node } from '../expression/node.js';
import { textOf } from '../expression/wording.js';
import type { TermShape } from '../kernels/shape.js';
import type { Context } from '../plan/context.js';
import { eachRange, innermostLevel, sweepsOf } from '../plan/layout.js';
import type { Nest } from '../plan/nests.js';
import { contextFor, planAround, type Plan } from '../plan/plan.js';
import { IN_RUN, Sweep } from '../plan/sweep.js';
import { safeguarded } from '../safeguards/safeguarded.js';
import { NoSumOfSquares, squaresOf, type Square } from './squares.js';

export interface ResidualPlan extends Plan {
  rowCount: number;
}

/** A sweep of which only first derivatives are wanted. */
class SlopedSweep extends Sweep {
  protected override shapeOf(hubs: Node[]): TermShape {
    return { ...super.shapeOf(hubs), orderOfSlopes: this.usualOrder() };
  }

  /** Of the slots along x, as the middle term of the longest run has them. */
  private usualOrder(): number[] {
    const { runs, slots } = this;
    let longest = 0;
    this.eachRun((_, at) => {
      if (runs[at + IN_RUN.count] > runs[longest + IN_RUN.count]) longest = at;
    });
    const middle = runs[longest + IN_RUN.count] >> 1;
    const places = slots.map((slot, p) => slot.position(runs[longest + IN_RUN.offsets + p], middle));
    return [...slots.keys()].sort((p, q) => places[p] - places[q]);
  }
}

function checkWeight(context: Context, { loops, weight, written }: Square): void {
  const { indices, indexNames } = context.interpreter;
  const nest = { loops, term: weight };
  const level = innermostLevel(nest);
  const get = context.interpreter.getter(weight);
  eachRange(context, nest, undefined, (from, to) => {
    for (let index = from; index <= (dependsOn(weight, level) ? to : from); index++) {
      indices[level] = index;
      if (get() >= 0) continue;
      const used = loops.filter(({ value }) => dependsOn(weight, value));
      const where = used.map(({ value }) => `${indexNames[value]} = ${indices[value]}`).join(', ');
      const fault = written.varies
        ? `term ${textOf(written, loops)} has the weight ${brief(get(), 6)}`
        : `constant term ${brief(get(), 6)} is negative`;
      throw new NoSumOfSquares(where ? `${fault} for ${where}` : fault);
    }
  });
}

/** The safeguards need to see the ranges of a term's indices. */
function safeguardedWithin(graph: Graph, { loops, term }: Nest): Nest {
  if (!term.varies) return { loops, term };
  const whole = loops.reduceRight((inner, loop) => graph.reduce('total', loop, inner), term);
  return { loops, term: loops.reduce((outer) => outer.args[2], safeguarded(graph, whole)) };
}

/**
 * Throws `NoSumOfSquares` unless the objective is one.
 * @param factor multiplies the objective
 */
export function residualPlanOf(graph: Graph, objective: Node, n: number, factor: number): ResidualPlan {
  const squares = squaresOf(graph, objective);
  const context = contextFor(graph, objective, n);
  const checking = contextFor(graph, objective, n);
  for (const square of squares) checkWeight(checking, square);

  const nests = squares.map(({ loops, weight, root }): Nest => {
    const coefficient = graph.apply('mul', graph.constant(Math.sqrt(factor)), graph.apply('sqrt', weight));
    if (coefficient.free !== 0) context.precomputed.add(coefficient);
    return { loops, term: graph.apply('mul', coefficient, root) };
  });

  const rows = new Allowance('residuals');
  let rowCount = 0;
  function takeRows(count: number): number {
    rows.spend(count);
    rowCount += count;
    return rowCount - count;
  }
  const sweeps = nests.flatMap((nest) =>
    sweepsOf(context, { ...safeguardedWithin(graph, nest), takeRows }, undefined, SlopedSweep),
  );
  const isLinear = nests.every(({ term }) => degreeOf(term) <= 1);
  return { ...planAround(context, sweeps, n, SlopedSweep), isLinear, rowCount };
}
