import type { Graph } from '../expression/graph.js';
import type { Interpreter } from '../expression/interpreter.js';
import { Allowance, type Patience } from '../expression/limits.js';
import type { Node } from '../expression/node.js';
import { InnerSum } from './inner-sum.js';

/** What all sweeps of one formula share while they are being planned. */
export class Context {
  readonly graph: Graph;
  readonly interpreter: Interpreter;
  readonly patience: Patience | undefined;
  readonly innerSums = new Map<Node, InnerSum>();
  /** Coefficients that cost more to compute than to read, and so are stored for each term. */
  readonly precomputed = new Set<Node>();
  readonly terms = new Allowance('terms');
  readonly ranges = new Allowance('ranges of an innermost index');
  readonly stored = new Allowance('stored subscripts and coefficients');
  /** In doubles. Past this, terms compute everything themselves. */
  roomForMemos = 2e7;
  /** A census puts in a kind that stores less. */
  newInnerSum = (...parts: ConstructorParameters<typeof InnerSum>): InnerSum => new InnerSum(...parts);
  private readonly sumValues = new Allowance('values of inner sums');

  constructor(graph: Graph, interpreter: Interpreter, patience?: Patience) {
    this.graph = graph;
    this.interpreter = interpreter;
    this.patience = patience;
  }

  innerSum(node: Node): InnerSum {
    if (!this.innerSums.has(node))
      this.innerSums.set(node, this.newInnerSum(node, this.interpreter, this.sumValues));
    return this.innerSums.get(node)!;
  }
}
