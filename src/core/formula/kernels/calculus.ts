// Symbolic derivatives of a term. Factors that are the same for all terms are kept together, where they cost nothing.
import type { Graph } from '../expression/graph.js';
import { exactOutcome, guardOfArgument, guardsOf } from '../expression/guards.js';
import { reachable, type Node, type Operation } from '../expression/node.js';

export class Calculus {
  private readonly graph: Graph;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  times(a: Node, b: Node): Node {
    const { graph } = this;
    const [factorOfA, restOfA] = this.factored(a);
    const [factorOfB, restOfB] = this.factored(b);
    return graph.apply('mul', graph.apply('mul', factorOfA, factorOfB), graph.apply('mul', restOfA, restOfB));
  }

  plus(a: Node, b: Node): Node {
    const { graph } = this;
    const [factorOfA, restOfA] = this.factored(a);
    const [factorOfB, restOfB] = this.factored(b);
    const shareFactor = factorOfA === factorOfB && a.varies && b.varies;
    return shareFactor
      ? graph.apply('mul', factorOfA, graph.apply('add', restOfA, restOfB))
      : graph.apply('add', a, b);
  }

  /** `weight` times the derivatives of `root` by each of `inputs`, in one sweep backward. */
  gradient(root: Node, inputs: readonly Node[], weight: Node): Node[] {
    const { graph } = this;
    const nodes = reachable([root]);
    const active = new Set(inputs);
    for (const node of nodes) {
      if (!node.isCondition && node.args.some((arg) => active.has(arg))) active.add(node);
    }
    const outcome = exactOutcome(graph);
    const guards = guardsOf(graph, root, outcome);
    const adjoints = new Map([[root, weight]]);
    for (const node of nodes.reverse()) {
      const adjoint = adjoints.get(node);
      if (!adjoint) continue;
      node.args.forEach((arg, k) => {
        if (!active.has(arg)) return;
        const share = node.op === 'select' ? adjoint : this.times(adjoint, this.partial(node, k));
        // What a branch that is not taken computes may be NaN, and is dropped where it would leave the branch.
        const guard = guardOfArgument(graph, node, k, guards.get(node)!, outcome);
        const staysInBranch = guard === guards.get(arg) && arg.op !== 'input';
        const safeShare = staysInBranch ? share : graph.select(guard, share, graph.zero);
        adjoints.set(arg, this.plus(adjoints.get(arg) ?? graph.zero, safeShare));
      });
    }
    return inputs.map((input) => adjoints.get(input) ?? graph.zero);
  }

  /** How `roots` change when inputs change as given, in one sweep forward. */
  changes(roots: readonly Node[], ofInputs: ReadonlyMap<Node, Node>): Node[] {
    const { graph } = this;
    const changes = new Map(ofInputs);
    const changeOf = (node: Node): Node => changes.get(node) ?? graph.zero;
    for (const node of reachable(roots)) {
      if (node.isCondition || !node.args.some((arg) => changes.has(arg))) continue;
      const [test, yes, no] = node.args;
      const share = (arg: Node, k: number): Node =>
        changeOf(arg) === graph.zero
          ? graph.zero
          : this.timesWhereTaken(this.partial(node, k), changeOf(arg));
      const change =
        node.op === 'select'
          ? graph.select(test, changeOf(yes), changeOf(no))
          : node.args.map(share).reduce((a, b) => this.plus(a, b));
      changes.set(node, change);
    }
    return roots.map(changeOf);
  }

  /** Where a branch does not change, neither does a function of it, even one such as sqrt at 0. */
  private timesWhereTaken(slope: Node, change: Node): Node {
    const { graph } = this;
    const [test, yes, no] = change.args;
    if (change.op !== 'select' || (yes !== graph.zero && no !== graph.zero)) return this.times(slope, change);
    return graph.select(test, this.timesWhereTaken(slope, yes), this.timesWhereTaken(slope, no));
  }

  private factored(node: Node): [sameForAllTerms: Node, rest: Node] {
    const { graph } = this;
    const [a, b] = node.args;
    if (!node.varies) return [node, graph.one];
    if (node.op === 'mul' && !a.varies) return [a, b];
    if (node.op !== 'neg') return [graph.one, node];
    const [factor, rest] = this.factored(a);
    return [graph.apply('neg', factor), rest];
  }

  /** The derivative of an operation by its k-th argument. */
  private partial(node: Node, k: number): Node {
    const { graph } = this;
    const { zero, one } = graph;
    const [a, b] = node.args;
    const minus = (value: Node): Node => graph.apply('neg', value);
    const inverse = (value: Node): Node => graph.apply('div', one, value);
    const square = (value: Node): Node => graph.apply('pow', value, graph.constant(2));
    switch (node.op as Operation) {
      case 'add':
        return one;
      case 'sub':
        return k === 0 ? one : minus(one);
      case 'neg':
        return minus(one);
      case 'mul':
        return k === 0 ? b : a;
      case 'div':
        return k === 0 ? inverse(b) : minus(this.times(node, inverse(b)));
      case 'pow':
        return k === 0 ? this.powerByBase(a, b) : this.powerByExponent(node);
      case 'exp':
        return node;
      case 'log':
        return inverse(a);
      case 'sqrt':
        return this.times(graph.constant(0.5), inverse(node));
      case 'sin':
        return graph.apply('cos', a);
      case 'cos':
        return minus(graph.apply('sin', a));
      case 'atan':
        return inverse(graph.apply('add', one, square(a)));
      case 'tanh':
        return graph.apply('sub', one, square(node));
      case 'abs':
        // One-sided at 0, which gives abs(x)^2 its right curvature there.
        return graph.select(graph.apply('less', a, zero), minus(one), one);
      default:
        throw new Error(`${node.op} has no derivative.`);
    }
  }

  private powerByBase(base: Node, exponent: Node): Node {
    const { graph } = this;
    const lower = graph.apply('pow', base, graph.apply('sub', exponent, graph.one));
    return graph.select(graph.equal(exponent, graph.zero), graph.zero, this.times(exponent, lower));
  }

  private powerByExponent(power: Node): Node {
    const { graph } = this;
    const [base] = power.args;
    return graph.select(
      graph.equal(base, graph.zero),
      graph.zero,
      this.times(power, graph.apply('log', base)),
    );
  }
}
