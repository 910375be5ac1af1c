// Counts what planning a formula would spend of each allowance. It takes the planner's own walk, with sweeps and
// inner sums that only count.
import { Counter, takeCensus } from '../expression/census.js';
import type { Graph } from '../expression/graph.js';
import type { Node } from '../expression/node.js';
import { compileTerm } from '../kernels/compile.js';
import { Context } from './context.js';
import { CountedSum } from './counted-sum.js';
import { Fingerprints } from './fingerprints.js';
import type { InnerSum } from './inner-sum.js';
import { eachRange, innermostLevel, outermostFirst, sweepsOf } from './layout.js';
import { nestsOf } from './nests.js';
import { Splitter } from './split.js';
import { Sweep } from './sweep.js';

class CountedSweep extends Sweep {
  private readonly operands = [...this.slots, ...this.columns];
  private readonly listCount = this.operands.filter(({ stride }) => stride === undefined).length;
  private readonly withSums = this.operands.filter(({ hasSum }) => hasSum);
  private readonly charges = this.runParameters.filter((_, k) => this.leaves.runParameters[k].hasSum);

  override addRun(from: number, to: number): void {
    this.context.stored.spend(this.runLength + this.listCount * (to - from + 1));
    for (const operand of this.withSums) operand.visit(from, to);
    for (const charge of this.charges) charge();
  }

  /** Refuses a term with too many operations. The planner finds what is compiled here in the cache. */
  compile(hubs: Node[]): void {
    // A census cannot tell whether the values of inner sums come in order, so the term must fail either way.
    const mayStream = this.slots.some(({ source, stride }) => source && stride === undefined);
    const listed = this.shapeOf(hubs);
    try {
      compileTerm(this.finish(hubs));
    } catch (error) {
      if (!mayStream) throw error;
      compileTerm(listed);
    }
  }
}

/** Counts only ranges, terms, and the sums of data that decide them. That is quick, and often enough. */
function countRoughly(context: Context, root: Node, target: InnerSum | undefined): void {
  const { graph, interpreter } = context;
  for (const nest of nestsOf(graph, root)) {
    const level = innermostLevel(nest);
    const { firstTests } = new Splitter(graph, interpreter, nest.term, level);
    const charges = firstTests.filter(({ hasSum }) => hasSum).map((test) => interpreter.getter(test));
    eachRange(context, nest, target, (from) => {
      interpreter.indices[level] = from;
      for (const charge of charges) charge();
    });
  }
}

function countPlan(graph: Graph, objective: Node, n: number): void {
  const fingerprints = new Fingerprints();
  const rough = new Context(graph.copy(), new Counter(n, true));
  const exact = new Context(graph.copy(), new Counter(n, false));
  exact.newInnerSum = (...parts) => new CountedSum(fingerprints, ...parts);

  function countGroup(root: Node, target?: InnerSum): void {
    countRoughly(rough, root, target);
    const sweeps = nestsOf(exact.graph, root).flatMap((nest) => sweepsOf(exact, nest, target, CountedSweep));
    const hubs: Node[] = [];
    for (const sweep of sweeps) sweep.compile(hubs);
  }

  countGroup(objective);
  for (const sum of outermostFirst(exact)) countGroup(sum.node, sum);
}

/**
 * Refuses a formula whose plan would be past a limit.
 * @param graph as it was before planning, so that the census makes the same nodes in the same order
 */
export function checkSizeOfPlan(graph: Graph, objective: Node, n: number): void {
  takeCensus(() => countPlan(graph, objective, n));
}
